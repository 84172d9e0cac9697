module Fenrir.FSharp.Tests.InteropTests

open System
open Deedle
open Fenrir
open Fenrir.FSharp
open Plotly.NET
open Xunit

let private shares () =
    PipelineTests.fit.Value |> Fit.proportions |> Draws.summarize

[<Fact>]
let ``Plotly takes times as dates or numbers`` () =
    let front = shares () |> Summary.column "front"

    let json =
        Chart.Line(front |> Array.map _.Time, front |> Array.map _.Mean)
        |> GenericChart.toJson

    Assert.Contains("\"x\":[\"1969-01-01T00:00:00\",", json)

    Assert.Contains(
        "\"x\":[1.5,2.0]",
        Chart.Line([ Time.ofNumber 1.5; Time.ofNumber 2 ], [ 1; 2 ])
        |> GenericChart.toJson
    )

[<Fact>]
let ``Deedle makes a frame of estimates`` () =
    let frame = shares () |> Summary.column "front" |> Frame.ofRecords
    let byMonth = frame |> Frame.indexRowsDateTime "Time"
    Assert.Equal(shares().At("front", "1983-06").Mean, byMonth.GetColumn<float>("Mean").Get(DateTime(1983, 6, 1)))
    Assert.DoesNotContain("Conditions", frame.ColumnKeys)
    Assert.Equal("1969-01", frame.GetColumn<string>("Time").Get 0)

[<Fact>]
let ``A derived quantity has a chart`` () =
    let json =
        PipelineTests.fit.Value
        |> Fit.proportions
        |> Draws.mapAs "diversity" shannon
        |> Draws.summarize
        |> Chart.bands
        |> GenericChart.toJson

    Assert.Contains("diversity", json)
    Assert.Contains("1984-12", json)
