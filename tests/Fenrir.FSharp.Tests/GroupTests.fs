module Fenrir.FSharp.Tests.GroupTests

open System.IO
open Fenrir.FSharp
open Xunit

let private short = { Sampling.defaults with Draws = Some 32; Warmup = Some 10 }

let private lastShare (_: string) fit =
    fit |> Fit.proportions |> Draws.summarize |> Summary.last "a" |> _.Mean

[<Fact>]
let ``Groups give values or messages, and the same fits in a folder`` () =
    let folder = Directory.CreateTempSubdirectory().FullName

    try
        let file = Path.Combine(folder, "counts.csv")
        File.WriteAllText(file, "site,day,a,b\nx,1,30,10\nx,2,28,14\nx,3,33,9\ny,1,5,-1\ny,2,4,4\n")
        let groups = file |> Groups.read "site" (Layout.byTime "day")

        let written =
            groups
            |> Folder.writeEachWith short { Writing.defaults with NoReport = true } $"{folder}/fit" Model.byDefault

        use saved = Fit.load $"{folder}/fit/groups/x"

        match groups |> Fit.eachWith short lastShare Model.byDefault with
        | [| "x", Ok share; "y", Error [ refusal ] |] ->
            Assert.Equal(lastShare "x" saved, share)
            Assert.Contains("line 5", refusal.Place)
            Assert.Equal(("y", Error [ refusal ]), written[1])
        | other -> failwith $"%A{other}"

        Assert.False(File.Exists $"{folder}/fit/report.html")

        groups
        |> Folder.refitEachWith short { Writing.defaults with NoReport = true } $"{folder}/next" $"{folder}/fit"
        |> ignore

        Assert.Contains("resumedWarmup", File.ReadAllText $"{folder}/next/groups/x/run.json")
    finally
        Directory.Delete(folder, true)
