// A live pipeline: fit the first weeks of three places, then take each day's samples as they come. The trackers are
// kept in a file, a restart goes on from there, and a refit runs in the background while samples keep coming.
#load "load.fsx"

open System.IO
open Fenrir.FSharp

let everything =
    __SOURCE_DIRECTORY__ + "/data/variants.csv"
    |> Counts.read { Layout.byTime "date" with Series = [ "place" ] }

let upTo day =
    everything |> Counts.filter (fun row -> CountRow.time row <= Time.parse day)

let arrivals day =
    upTo day |> Counts.rows |> Array.sortBy CountRow.time

/// Takes the samples that the trackers have not had, as after a restart or a refit, and tells of the surprising ones.
let follow samples trackers =
    for sample in samples do
        if trackers |> Trackers.lastTime (CountRow.series sample) < Some(CountRow.time sample) then
            match trackers |> Trackers.tryObserve sample with
            | Ok report when report.Score.PValue < 0.01 -> printfn $"{report}"
            | Ok _ -> ()
            | Error messages -> printfn $"Refused: {List.head messages}"

let show stage trackers =
    let share = trackers |> Trackers.current "city" |> Array.last
    printfn $"""{stage}, city at {Trackers.lastTime "city" trackers |> Option.get} has {share}"""

let folder = Directory.CreateTempSubdirectory "fenrir-live-"
let state = Path.Combine(folder.FullName, "live.tracker")
let model = Model.read (__SOURCE_DIRECTORY__ + "/models/variants.json")

async {
    use! fit = upTo "2025-01-31" |> Background.sample model

    // Two runs, as if the program had been stopped between them. The second is sent every sample again.
    for day in [ "2025-02-07"; "2025-02-14" ] do
        let trackers = Trackers.ofFit fit
        use _ = trackers |> Trackers.keepIn state
        trackers |> show "At the start"
        trackers |> follow (arrivals day)

    let trackers = Trackers.ofFit fit
    trackers |> Trackers.restore (Tracker.load state)
    let! refitting = fit |> Background.refit (upTo "2025-02-14") |> Async.StartChild
    trackers |> follow (arrivals "2025-02-21")
    trackers |> show "Before the refit"

    // The new trackers catch up with what came while the refit ran.
    use! refit = refitting
    let renewed = Trackers.ofFit refit
    renewed |> follow (arrivals "2025-02-21")
    renewed |> show "After the refit"
}
|> Async.RunSynchronously

folder.Delete(recursive = true)
