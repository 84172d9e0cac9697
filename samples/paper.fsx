// The analysis of the Fenrir paper from start to end, on a table like those of its simulation: the mode of η, the
// debiased bootstrap about it, the states, a comparison with the exact posterior, and a variance that is learned.
// For a table of your own, replace `counts` by `Counts.read`, and leave out the lines that use the truth.
#load "load.fsx"

open Fenrir.FSharp

// 1. The model: a random walk, with Σ ~ InverseWishart(I, D + 3).
let modelWith variance =
    Model.create [ level |> withVariance variance ]
    |> Model.withInitialVariance 1
    |> Model.withCovariancePrior (CovariancePrior.identity (Prior.fixedAt 1))

let model = modelWith (Prior.fixedAt 0.15)

let truth =
    model
    |> Model.simulate
        { Simulating.defaults with
            Categories = 10
            Series = 3
            Steps = 100
            Depth = 50000L
        }

let counts = Simulation.counts truth
printfn $"{counts}"

// 2. With the states and Σ integrated out, climb to the mode of η. The gradient vanishes there.
let density = Density.create model counts
let mode = Density.findMode density
let eta = Mode.logRatios mode

let steepest point =
    density |> Density.gradient point |> Seq.cast<float> |> Seq.map abs |> Seq.max

printfn $"The mode took {Mode.evaluations mode} gradients, and has ln p(Y, η) = %.1f{Mode.logDensity mode}."
printfn $"The steepest slope is %.2g{steepest eta} there, and %.2g{steepest (Array2D.map ((*) 0.9) eta)} nearby."

// 3. Given that η, the states are known in closed form. Smoothing uses later samples too, so it is nearer the truth.
let cells (matrix: float[,]) = Seq.cast<float> matrix |> Seq.toArray
let trueLevels = truth |> Simulation.stateIn Coordinates.alr "level" |> cells

let rootMeanSquare errors =
    errors |> Array.averageBy (fun error -> error * error) |> sqrt

for name, pass in [ "Filtered", Density.filter; "Smoothed", Density.smooth ] do
    let means = density |> pass eta |> Moments.means |> Array.collect cells
    printfn $"{name} states are %.3f{rootMeanSquare (Array.map2 (-) means trueLevels)} from the truth."

// 4. For the uncertainty of η, draw from the bootstrap, and then the states of each draw. The plain bootstrap needs no
// mode. The exact sampler shows what each approximation costs.
let sampling = { Sampling.defaults with Draws = Some 2000 }

let levels fit =
    fit
    |> Fit.stateIn Coordinates.alr "level"
    |> Draws.summarize
    |> Summary.estimates

let exact = counts |> Fit.sample model |> levels
let debiased = counts |> Fit.bootstrapWith sampling model
let plain = counts |> Fit.bootstrapWith { sampling with Plain = true } model

let coverage (states: Fenrir.Estimate[]) =
    Array.zip states trueLevels
    |> Array.averageBy (fun (state, value) ->
        if state.Lower <= value && value <= state.Upper then
            100.0
        else
            0.0)

printfn $"The exact sampler's 95%% intervals cover %.0f{coverage exact}%% of the true states."

for name, states in [ "debiased", levels debiased; "plain", levels plain ] do
    let gaps =
        (states, exact)
        ||> Array.map2 (fun own right -> (own.Mean - right.Mean) / right.Sd)

    printfn
        $"The {name} bootstrap's cover %.0f{coverage states}%%, and its means are %.2f{rootMeanSquare gaps} sd from the exact."

printfn $"{Fit.diagnose debiased}"

// 5. On real data the variance of the walk is not known. The paper learns it by a Gibbs step.
let learned =
    counts
    |> Fit.bootstrapWith { sampling with Gibbs = true } (modelWith (Prior.inverseGamma 3 1))

learned
|> Fit.parameters
|> Draws.summarize
|> Summary.last "level.variance"
|> printfn "The Gibbs step finds %O, where the truth is 0.15."

// 6. The states over time, as the paper draws them.
let chartFile =
    System.IO.Path.Combine(System.IO.Path.GetTempPath(), "paper-states.html")

learned
|> Fit.state "level"
|> Draws.summarize
|> Chart.bands
|> Chart.save chartFile

printfn $"The states are charted in {chartFile}."
