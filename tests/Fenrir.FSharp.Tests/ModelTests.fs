/// These open only the F# package, as a script that needs nothing of the core would.
module Fenrir.FSharp.Tests.ModelTests

open System
open System.IO
open Fenrir.FSharp
open Xunit

let private known =
    Model.create [ level |> withVariance (Prior.fixedAt 0.2) ]
    |> Model.withInitialVariance 1
    |> Model.withCovariancePrior (CovariancePrior.identity (Prior.fixedAt 1))

let private counts =
    known
    |> Model.simulate { Simulating.defaults with Categories = 3; Series = 2; Steps = 12 }
    |> Simulation.counts

let private quick =
    { Sampling.defaults with
        Draws = Some 40
        Warmup = Some 20
        Chains = Some 1
        Threads = 1
    }

let private codes result =
    match result with
    | Ok _ -> []
    | Error(messages: Fenrir.Message list) -> messages |> List.map _.Code

[<Fact>]
let ``Names and priors give the model that a file does`` () =
    let built =
        Model.create
            [
                trend
                |> named "long"
                |> withDamping (Prior.beta 9 1)
                |> withSlopeVariance (Prior.logNormal -4 1)
                |> withLevelVariance (Prior.fixedAt 0)
                |> withInitialVariance [ 4; 2 ]
                autoregression
                |> withCoefficient (Prior.fixedAt 0.5)
                |> withVariance (Prior.inverseGamma 3 1)
                season 7 1
                |> withVariance (Prior.halfNormal 2)
                |> withInitialScale [ Prior.fixedAt 3 ]
                lags [ 0.5; -0.2 ] |> named "echo"
                downWeight (Some "2") "3" 10
            ]

    let read =
        Model.parse
            """{"components": [
              {"kind": "trend", "name": "long", "damping": {"beta": [9, 1]}, "slopeVariance": {"logNormal": [-4, 1]},
               "levelVariance": 0, "initialVariance": [4, 2]},
              {"kind": "autoregression", "coefficient": 0.5, "variance": {"inverseGamma": [3, 1]}},
              {"kind": "season", "period": 7, "variance": {"halfNormal": 2}, "initialScale": 3},
              {"kind": "autoregression", "name": "echo", "coefficients": [0.5, -0.2]},
              {"kind": "downWeight", "series": "2", "time": "3", "factor": 10}]}"""

    Assert.Equal(string read, string built)

[<Fact>]
let ``A prior or a name that a component cannot take is refused`` () =
    let refusal build =
        Assert.Throws<Fenrir.InputException>(fun () -> build () |> ignore).Message

    Assert.Contains("'levelVariance'", refusal (fun () -> trend |> withVariance (Prior.fixedAt 1)))
    Assert.Contains("beta prior", refusal (fun () -> level |> withVariance (Prior.beta 1 1)))
    Assert.Contains("at most 1", refusal (fun () -> trend |> withDamping (Prior.fixedAt 2)))
    Assert.Contains("name of its covariate", refusal (fun () -> regression "dose" |> named "x"))
    Assert.Contains("two states", refusal (fun () -> Model.create [ level; level ]))

[<Fact>]
let ``A shared level beside each series' own needs no name`` () =
    let unnamed = counts |> Fit.sampleWith quick (Model.create [ shared level; level ])

    let apart =
        counts
        |> Fit.sampleWith quick (Model.create [ shared level |> named "all"; level ])

    Assert.Equal<string>([ "shared.level"; "level" ], Fit.stateNames unnamed)

    let last name fit =
        fit |> Fit.state name |> Draws.lastIn "2" "c1"

    Assert.Equal<float>(last "all" apart, last "shared.level" unnamed)
    Assert.Contains("arm.level, shared by arm", string (Model.create [ shared trend; sharedBy "arm" level; level ]))

[<Fact>]
let ``Failures are values with codes, in this package's words`` () =
    let seatbelts = Path.Combine(AppContext.BaseDirectory, "seatbelts.csv")

    match
        seatbelts
        |> Counts.tryRead { Layout.byTime "month" with Ignore = [ "petrol_price" ] }
    with
    | Error [ refusal ] ->
        Assert.Equal("odd-category", refusal.Code)
        Assert.Contains("Layout.Accept", refusal.Remedy)
    | other -> Assert.Fail(string other)

    Assert.Equal<string>([ "bad-input" ], codes (Fit.tryLoad "no such file"))
    Assert.Equal<string>([ "bad-input" ], codes (Model.tryRead "no such file"))

    Assert.Equal<string>(
        [ "needs-full-covariance" ],
        counts |> Fit.tryBootstrap (Model.withFactors Model.byDefault) |> codes
    )

    let hasty = counts |> Fit.trySampleWith quick Model.byDefault
    Assert.Empty(codes hasty)
    Assert.Contains("not-converged", hasty |> Result.bind Fit.tryConverged |> codes)

    let stuck = { Sampling.defaults with MaxEvaluations = 1 }
    Assert.Contains("mode-not-found", counts |> Fit.tryBootstrapWith stuck known |> codes)

[<Fact>]
let ``The gradient is the slope of the density, and the mode its top`` () =
    let density = Density.create known counts
    let mode = Density.findMode density
    let eta = Mode.logRatios mode
    Assert.True(Mode.isConverged mode)
    Assert.Equal(Mode.logDensity mode, density |> Density.logJoint eta, 1e-6)

    let moved step =
        eta
        |> Array2D.mapi (fun row column value -> if (row, column) = (5, 1) then value + step else value)

    let at step =
        density |> Density.logJoint (moved step)

    let slope = (density |> Density.gradient (moved 0.5))[5, 1]
    Assert.Equal((at 0.5001 - at 0.4999) / 0.0002, slope, 1e-3)
    Assert.True(slope < 0.0)

    let flat = moved 0.5 |> Seq.cast<float> |> Seq.toArray
    let gradient = Array.zeroCreate flat.Length
    Assert.Equal(at 0.5, density |> Density.evaluate flat gradient, 1e-6)
    Assert.Equal(slope, gradient[11])

    // The filter has seen a whole series only at its last time.
    let means pass =
        density
        |> pass eta
        |> Moments.means
        |> Array.map (fun (mean: float[,]) -> mean[0, 0])

    let filtered, smoothed = means Density.filter, means Density.smooth
    Assert.Equal(filtered[11], smoothed[11], 1e-12)
    Assert.NotEqual(filtered[10], smoothed[10])

[<Fact>]
let ``The bootstrap's options reach it`` () =
    let last (fit: Fenrir.Posterior) =
        fit |> Fit.proportions |> Draws.lastIn "1" "c1"

    let piped =
        counts
        |> Fit.bootstrapWith { quick with Plain = true; PseudoCount = 3; FirstChain = 2 } known

    let options =
        Fenrir.BootstrapOptions(Draws = 40, Chains = 1, Plain = true, PseudoCount = 3, FirstChain = 2)

    Assert.Equal<float>(last (known.Bootstrap(counts, options)), last piped)
    Assert.True((Fit.modeSearch piped).IsNone)

[<Fact>]
let ``The settings have every option of both methods`` () =
    let names (record: Type) =
        record.GetProperties() |> Seq.map _.Name |> set

    let options =
        names typeof<Fenrir.SampleOptions> + names typeof<Fenrir.BootstrapOptions>

    Assert.Empty(options - names typeof<Sampling>)

[<Fact>]
let ``A tracker goes on from its snapshot as if it had not stopped`` () =
    let tracker = known |> Tracker.ofModel [ "a"; "b"; "c" ]

    tracker
    |> Tracker.observe (CountRow.create (Time.ofNumber 1) [ 10; 20; 30 ])
    |> ignore

    let resumed = tracker |> Tracker.snapshot |> Tracker.resume
    let next = Tracker.update (Time.ofNumber 2) Covariates.none [| 30L; 20L; 10L |]
    Assert.Equal(next tracker, next resumed)
    Assert.Equal<Fenrir.CategoryEstimate>(Tracker.current tracker, Tracker.current resumed)
