module Fenrir.FSharp.Tests.ServiceTests

open System
open System.IO
open System.Threading
open Fenrir
open Fenrir.FSharp
open Xunit

let sampleOf series (time: int) =
    CountRow.at (Occasion.create series (Time.ofNumber time)) [ 100 + 7 * (time % 3); 50 + time; 30 ]

let counts =
    [
        for series in [ "a"; "b" ] do
            for time in 1..8 -> sampleOf series time
    ]
    |> Counts.ofRows [ "x"; "y"; "z" ]

let brief =
    { Sampling.defaults with Draws = Some 20; Warmup = Some 30; Chains = Some 1 }

let model = Model.create [ level ]

[<Fact>]
let ``A fit and its trackers go through a stream, and go on the same`` () =
    async {
        let! fit = counts |> Background.sampleWith brief model
        let! trackers = Background.trackers fit
        trackers |> Trackers.observe (sampleOf "new" 9) |> ignore
        use stream = new MemoryStream()
        do! fit |> Streams.writeFitAsync stream
        trackers |> Trackers.snapshots |> Streams.writeSnapshots stream

        stream.Position <- 0L
        let again = Streams.readFit stream |> Trackers.ofFit
        let! snapshots = Streams.readSnapshotsAsync stream
        again |> Trackers.restore snapshots

        Assert.Equal(Some(Time.ofNumber 9), again |> Trackers.lastTime "new")
        Assert.Equal(None, again |> Trackers.lastTime "other")
        Assert.Equal(trackers |> Trackers.observe (sampleOf "new" 10), again |> Trackers.observe (sampleOf "new" 10))
        Assert.True(again |> Trackers.tryObserve (sampleOf "new" 9) |> Result.isError)
    }
    |> Async.RunSynchronously

[<Fact>]
let ``A refusal in the background is raised as itself`` () =
    let reading = Streams.readFitAsync (new MemoryStream [| 1uy |])
    Assert.Throws<InputException>(fun () -> reading |> Async.RunSynchronously |> ignore)

[<Fact>]
let ``Cancelling an Async stops its fit`` () =
    task {
        use stop = new CancellationTokenSource(100)

        let endless =
            counts |> Background.sampleWith { brief with Warmup = Some 50_000_000 } model

        let fitting = Async.StartAsTask(endless, cancellationToken = stop.Token)

        let! _ =
            Assert.ThrowsAnyAsync<OperationCanceledException>(fun () -> fitting.WaitAsync(TimeSpan.FromMinutes 1.0))

        Assert.True fitting.IsCanceled
    }
