namespace Fenrir.FSharp

open System.IO
open System.Threading
open System.Threading.Tasks
open Fenrir
open Fenrir.IO

/// What the files hold, to and from a stream that need not seek and is left open. The forms that end in Async use only
/// its asynchronous methods.
[<RequireQualifiedAccess>]
module Streams =
    let private writing (start: CancellationToken -> Task) =
        Background.await (fun token -> backgroundTask { do! start token })

    /// Writes a saved fit.
    let writeFit (stream: Stream) (fit: Posterior) = FitFile.WriteTo(fit, stream)

    /// Reads a saved fit.
    let readFit (stream: Stream) = FitFile.ReadFrom stream

    /// Writes snapshots of trackers.
    let writeSnapshots (stream: Stream) (snapshots: TrackerSnapshot seq) = TrackerFile.WriteTo(snapshots, stream)

    /// Reads snapshots of trackers.
    let readSnapshots (stream: Stream) =
        Seq.toArray (TrackerFile.ReadFrom stream)

    /// Writes a model file.
    let writeModel (stream: Stream) (model: Model) = ModelFile.WriteTo(model, stream)

    /// Reads a model file.
    let readModel (stream: Stream) = ModelFile.ReadFrom stream

    /// Writes wide CSV.
    let writeCounts (stream: Stream) (counts: CountTable) = CountFile.WriteTo(counts, stream)

    /// Reads a table in any format that the tool reads.
    let readCounts (layout: Layout) (stream: Stream) =
        Words.refusing (fun () ->
            CountFile.ReadFrom(stream, Option.toObj layout.Time, options = Layout.toOptions layout))

    /// As writeFit.
    let writeFitAsync (stream: Stream) (fit: Posterior) =
        writing (fun token -> FitFile.WriteToAsync(fit, stream, token))

    /// As readFit.
    let readFitAsync (stream: Stream) =
        Background.await (fun token -> FitFile.ReadFromAsync(stream, cancellation = token))

    /// As writeSnapshots.
    let writeSnapshotsAsync (stream: Stream) (snapshots: TrackerSnapshot seq) =
        writing (fun token -> TrackerFile.WriteToAsync(snapshots, stream, token))

    /// As readSnapshots.
    let readSnapshotsAsync (stream: Stream) =
        async {
            let! snapshots =
                Background.await (fun token -> TrackerFile.ReadFromAsync(stream, token))

            return Seq.toArray snapshots
        }

    /// As writeModel.
    let writeModelAsync (stream: Stream) (model: Model) =
        writing (fun token -> ModelFile.WriteToAsync(model, stream, token))

    /// As readModel.
    let readModelAsync (stream: Stream) =
        Background.await (fun token -> ModelFile.ReadFromAsync(stream, token))

    /// As writeCounts.
    let writeCountsAsync (stream: Stream) (counts: CountTable) =
        writing (fun token -> CountFile.WriteToAsync(counts, stream, token))

    /// As readCounts.
    let readCountsAsync (layout: Layout) (stream: Stream) =
        Background.await (fun token ->
            CountFile.ReadFromAsync(stream, Option.toObj layout.Time, null, Layout.toOptions layout, token))
