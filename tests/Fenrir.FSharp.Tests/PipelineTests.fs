module Fenrir.FSharp.Tests.PipelineTests

open System
open System.IO
open System.Threading
open Fenrir
open Fenrir.FSharp
open Xunit

let seatbelts =
    Path.Combine(AppContext.BaseDirectory, "seatbelts.csv")
    |> Counts.read { Layout.byTime "month" with Ignore = [ "law"; "petrol_price" ] }

let short =
    { Sampling.defaults with Draws = Some 400; Warmup = Some 100; Chains = Some 2 }

let model = Model.create [ level; season 12 2; shiftAt "1983-02" "law" ]
let fit = lazy (seatbelts |> Fit.sampleWith short model)

type Sequenced = { Day: DateOnly; Place: string; Lineage: string }

[<Fact>]
let ``The pipeline gives the numbers of the methods beneath it`` () =
    let direct =
        model.Sample(seatbelts, SampleOptions(Draws = 400, Warmup = 100, Chains = 2))

    let diversity = fit.Value |> Fit.proportions |> Draws.map shannon
    Assert.Equal<float>(direct.Proportions().Shannon().Last "shannon", diversity |> Draws.last "value")
    Assert.Equal(192, diversity |> Draws.summarize |> Summary.column "value" |> Array.length)

[<Fact>]
let ``The law lowered front against rear`` () =
    let law =
        fit.Value
        |> Fit.effect "law"
        |> Draws.balance [ "front" ] [ "rear" ]
        |> Draws.summarize
        |> Summary.single

    Assert.InRange(law.Mean, -0.45, -0.27)
    Assert.True(law.Upper < 0.0)

[<Fact>]
let ``A time that the summary lacks is None`` () =
    let shares = fit.Value |> Fit.proportions |> Draws.summarize

    let at time =
        shares |> Summary.tryAt "front" "1" (Time.parse time)

    Assert.Equal(Some(shares.At("front", "1983-06").Mean), at "1983-06" |> Option.map _.Mean)
    Assert.True((at "2001-01").IsNone)

    Assert.Throws<InputException>(fun () -> shares |> Summary.column "middle" |> ignore)
    |> ignore

[<Fact>]
let ``Progress reaches a lambda, and a token stops the fit`` () =
    use stop = new CancellationTokenSource()

    let sampling =
        { short with OnProgress = (fun _ -> stop.Cancel()); Cancellation = stop.Token }

    Assert.ThrowsAny<OperationCanceledException>(fun () -> seatbelts |> Fit.sampleWith sampling model |> ignore)

[<Fact>]
let ``A fit that has not converged stops a pipeline that asks`` () =
    let hasty =
        seatbelts
        |> Fit.sampleWith { short with Draws = Some 16; Warmup = Some 5 } model

    let refusal =
        Assert.Throws<InvalidOperationException>(fun () -> hasty |> Fit.converged |> ignore)

    Assert.Contains("not converged", refusal.Message)
    Assert.NotEmpty(Fit.warnings hasty)

[<Fact>]
let ``Tables are built from arrays, dates and records`` () =
    let countsOf table =
        table |> Counts.rows |> Array.map (fun row -> Seq.toList row.Counts)

    let monday = DateOnly(2024, 1, 1)
    let expected = [| [ 2L; 1L ]; [ 0L; 1L ] |]
    let arrays = [ [| 2; 1 |]; [| 0; 1 |] ]

    let dated =
        arrays |> List.mapi (fun day counts -> Time.ofDate (monday.AddDays day), counts)

    let sequenced =
        [
            for day, lineage in [ 0, "a"; 1, "b"; 0, "b"; 0, "a" ] ->
                { Day = monday.AddDays day; Place = "x"; Lineage = lineage }
        ]
        |> Counts.ofRecords (fun record -> Occasion(Time.ofDate record.Day, record.Place)) _.Lineage (fun _ -> 1L)

    Assert.Equal<int64 list>(expected, arrays |> Counts.ofArrays [ "a"; "b" ] |> countsOf)
    Assert.Equal<int64 list>(expected, dated |> Counts.ofTimed [ "a"; "b" ] |> countsOf)
    Assert.Equal<int64 list>(expected, countsOf sequenced)
    Assert.Equal(Occasion(Time.parse "2024-01-02", "x"), sequenced.Rows[1].Occasion)

[<Fact>]
let ``A covariate that is added in memory has the effect of the shift that it copies`` () =
    let isUnderLaw (row: CountRow) =
        if row.Occasion.Time >= Time.parse "1983-02" then
            1.0
        else
            0.0

    let effect =
        seatbelts
        |> Counts.select [ "front"; "rear" ]
        |> Counts.withCovariate "law" isUnderLaw
        |> Fit.bootstrapWith short (Model.create [ level; season 12 2; regression "law" ])
        |> Fit.effect "law"
        |> Draws.balance [ "front" ] [ "rear" ]
        |> Draws.last "front against rear"

    Assert.InRange(Array.average effect, -0.45, -0.27)

[<Fact>]
let ``Tracking is a sequence that can be read twice`` () =
    let reports =
        fit.Value
        |> Fit.track "1" [ CountRow.Of(Time.parse "1985-01", [ 1380; 520; 330 ]) ]

    let surprise () = (Seq.exactlyOne reports).Score.Surprise
    Assert.Equal(surprise (), surprise ())

[<Fact>]
let ``A script hears of a suspect table, and can accept it`` () =
    let path = Path.Combine(AppContext.BaseDirectory, "seatbelts.csv")
    let layout = { Layout.byTime "month" with Ignore = [ "petrol_price" ] }

    let error =
        Assert.Throws<InputException>(fun () -> Counts.read layout path |> ignore)

    Assert.Equal("odd-category", error.Refusal.Code)

    Assert.Contains(
        "law",
        path
        |> Counts.read { layout with Accept = [ "odd-category" ] }
        |> Counts.categories
    )

[<Fact>]
let ``A model with two factors finds the law too, and says how unusual each month was`` () =
    let factors =
        seatbelts
        |> Fit.sampleWith { short with Draws = Some 100 } (Model.withFactorCount 2 model)

    let law =
        factors
        |> Fit.effect "law"
        |> Draws.balance [ "front" ] [ "rear" ]
        |> Draws.summarize
        |> Summary.single

    Assert.InRange(law.Mean, -0.45, -0.27)
    Assert.Equal(192, (Fit.residuals factors).Length)
    Assert.Contains("covariance (factors)", string model)
    Assert.Contains("covariance (exchangeable", string (Model.withFullCovariance model))
    Assert.Equal(string model, model |> Model.withFullCovariance |> Model.withFactors |> string)

[<Fact>]
let ``Models are compared by name, the best first`` () =
    let cycle = [ 60; 90; 60; 30 ]

    let counts =
        [ for t in 0..23 -> [| 10 * cycle[t % 4] + t * 7 % 11; 500 |] ]
        |> Counts.ofArrays [ "a"; "b" ]

    let seasonal = Model.create [ level; season 4 1 ]

    let compared =
        counts |> Model.compare [ "flat", Model.create [ level ]; "seasonal", seasonal ]

    Assert.Equal<string>([ "seasonal"; "flat" ], compared.Models |> Seq.map _.Name)
    Assert.True(compared.Models[1].IsWorse)

[<Theory>]
[<InlineData(null)>]
[<InlineData("{}")>]
let ``The default model gains the terms and gives the numbers that it does in C#`` (modelText: string) =
    let counts =
        [ for t in 0..23 -> [| 900 + t * 7 % 11; int (50.0 * exp (0.12 * float t)) |] ]
        |> Counts.ofArrays [ "old"; "new" ]

    let chosen =
        if isNull modelText then
            Model.Default
        else
            let path = Path.GetTempFileName()

            try
                File.WriteAllText(path, modelText)
                Model.read path
            finally
                File.Delete path

    let piped = counts |> Fit.sampleWith { short with Draws = Some 64 } chosen

    let direct =
        Model.Default.Sample(counts, SampleOptions(Draws = 64, Warmup = 100, Chains = 2))

    Assert.Contains("term-added", Fit.messages piped |> Seq.map _.Code)
    Assert.Equal<float>(direct.Proportions().Last "new", piped |> Fit.proportions |> Draws.last "new")
