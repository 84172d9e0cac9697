namespace Fenrir.FSharp

open System
open Fenrir
open Fenrir.IO

/// Follows many series from one fit. A series begins at its first sample, and any threads may use the trackers at once.
[<RequireQualifiedAccess>]
module Trackers =
    /// Trackers for the fit's series, and for new ones if series share states.
    let ofFit (fit: Posterior) = fit.TrackMany()

    /// Takes a sample of the series that it names, and reports its score, the composition now and the next forecast.
    let observe (sample: CountRow) (trackers: TrackerSet) = trackers.Observe sample

    /// As observe, with a refusal as its messages. A refused sample changes nothing.
    let tryObserve (sample: CountRow) (trackers: TrackerSet) =
        attempt (fun () -> observe sample trackers)

    /// Takes counts in the order of the categories, and gives only their score. It allocates nothing.
    let update (series: string) (time: TimePoint) (covariates: Covariates) (counts: int64[]) (trackers: TrackerSet) =
        trackers.Update(series, time, ReadOnlySpan counts, covariates)

    /// A series' composition now.
    let current (series: string) (trackers: TrackerSet) = Seq.toArray (trackers.Current series)

    /// As current, into an array with a place for each category. It allocates nothing.
    let currentInto (series: string) (target: CategoryEstimate[]) (trackers: TrackerSet) =
        trackers.Current(series, Span target)

    /// A series' composition at a later time.
    let predict (series: string) (time: TimePoint) (covariates: Covariates) (trackers: TrackerSet) =
        Seq.toArray (trackers.Predict(series, time, covariates))

    /// The categories of a series that have lately moved in a way that the fit does not allow.
    let staleCategories (series: string) (trackers: TrackerSet) =
        Seq.toArray (trackers.StaleCategories series)

    /// The time of a series' last sample, here or in the fit, which is where to go on after a restart.
    let lastTime (series: string) (trackers: TrackerSet) =
        Option.ofNullable (trackers.LastTime series)

    /// The series that have had a sample, or were restored, and are not forgotten.
    let series (trackers: TrackerSet) = Seq.toArray (trackers.Series())

    /// Sets how far after its last sample a series' next may come, such as "2y".
    let allowGap (longest: string) (trackers: TrackerSet) =
        trackers.LongestGap <- TimeStep.Parse longest

    /// Has the runtime compile the update now, so that the first one does not wait.
    let warmUp (trackers: TrackerSet) = trackers.WarmUp()

    /// Frees a series' memory. If it has another sample, it begins again from the fit.
    let forget (series: string) (trackers: TrackerSet) = trackers.Forget series |> ignore

    /// Forgets the series that have had no sample for so long by the computer's clock, and gives their snapshots.
    let forgetIdle (idle: TimeSpan) (trackers: TrackerSet) = Seq.toArray (trackers.ForgetIdle idle)

    /// Forgets the series whose last sample is earlier than a time, and gives their snapshots.
    let forgetBefore (time: TimePoint) (trackers: TrackerSet) =
        Seq.toArray (trackers.ForgetBefore time)

    /// One series as it stands.
    let snapshot (series: string) (trackers: TrackerSet) = trackers.Snapshot series

    /// Every series as it stands.
    let snapshots (trackers: TrackerSet) = Seq.toArray (trackers.Snapshots())

    /// Goes on from snapshots of the same fit.
    let restore (snapshots: TrackerSnapshot seq) (trackers: TrackerSet) = trackers.Restore snapshots

    /// Restores the trackers from a file if it exists, and keeps them there until the result is disposed of, so that a
    /// kill loses at most the last second. Bind it with `use`. A save that fails is told on standard error.
    let keepIn (path: string) (trackers: TrackerSet) = TrackerCheckpoint.Open(path, trackers)

    /// As keepIn, with a function that hears of a fresh start or a failed save.
    let keepInTelling (tell: Message -> unit) (path: string) (trackers: TrackerSet) =
        TrackerCheckpoint.Open(path, trackers, tell)

    /// Returns when every sample that was taken before the call is on the disk.
    let saveNow (checkpoint: TrackerCheckpoint) = checkpoint.Save()
