namespace Fenrir.FSharp

open System
open Fenrir

/// How F# Interactive prints the library's values.
[<RequireQualifiedAccess>]
module Interactive =
    /// Left to itself it would follow each value's text with a list of all its properties.
    let private printed =
        [
            typeof<TimePoint>
            typeof<Occasion>
            typeof<Covariates>
            typeof<CountRow>
            typeof<CountTable>
            typeof<CountGroup>
            typeof<Component>
            typeof<Prior>
            typeof<Message>
            typeof<Model>
            typeof<Posterior>
            typeof<Prediction>
            typeof<FitDiagnostics>
            typeof<Draws>
            typeof<Summary>
            typeof<Estimate>
            typeof<Effect>
            typeof<ChangedCategory>
            typeof<PredictiveCheck>
            typeof<CheckedStatistic>
            typeof<ForecastScores>
            typeof<ScoreComparison>
            typeof<PosteriorMode>
            typeof<Simulation>
            typeof<TrackerReport>
            typeof<CategoryEstimate>
            typeof<SampleScore>
        ]

    /// A table starts on a line of its own, so that its header stands over its columns.
    let private show (value: objnull) : string | null =
        if printed |> List.exists _.IsInstanceOfType(value) then
            let text = string value
            if text.Contains '\n' then $"\n{text}" else text
        else
            null

    /// Makes F# Interactive print them as their text alone. The package calls this as it loads. In a host that has no
    /// `fsi` object, such as a compiled program or a notebook, it does nothing.
    let addPrinters () =
        let session =
            AppDomain.CurrentDomain.GetAssemblies()
            |> Seq.choose (fun assembly -> assembly.GetType "FSharp.Compiler.Interactive.Settings" |> Option.ofObj)
            |> Seq.choose (fun settings -> settings.GetProperty "fsi" |> Option.ofObj)
            |> Seq.tryPick (fun property -> property.GetValue null |> Option.ofObj)

        for fsi in Option.toList session do
            for addPrinter in fsi.GetType().GetMethod "AddPrinter" |> Option.ofObj |> Option.toList do
                addPrinter.MakeGenericMethod(typeof<obj>).Invoke(fsi, [| box show |]) |> ignore
