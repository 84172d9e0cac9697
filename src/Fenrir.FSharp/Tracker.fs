namespace Fenrir.FSharp

open System
open Fenrir
open Fenrir.IO

/// Follows one series, sample by sample. A tracker changes as it is used, so it is for one thread at a time.
[<RequireQualifiedAccess>]
module Tracker =
    /// Goes on from the end of a series. The only series of a table is called "1".
    let ofFit (series: string) (fit: Posterior) = fit.Track series

    /// Begins a series that the fit lacks, with the covariates that say whose states it shares.
    let ofFitGiven (series: string) (covariates: Covariates) (fit: Posterior) = fit.Track(series, covariates)

    /// Begins with no fit, under the paper's model with every parameter fixed.
    let ofModel (categories: string seq) (model: Model) =
        Words.refusing (fun () -> model.Track categories)

    /// Takes a sample, and reports its score, the composition now and the next forecast.
    let observe (sample: CountRow) (tracker: Tracker) = tracker.Observe sample

    /// Takes counts in the order of the categories, and gives only their score. It allocates nothing.
    let update (time: TimePoint) (covariates: Covariates) (counts: int64[]) (tracker: Tracker) =
        tracker.Update(time, ReadOnlySpan counts, covariates)

    /// The composition now.
    let current (tracker: Tracker) = Seq.toArray (tracker.Current())

    /// As current, into an array with a place for each category. It allocates nothing.
    let currentInto (target: CategoryEstimate[]) (tracker: Tracker) = tracker.Current(Span target)

    /// The composition at a later time.
    let predict (time: TimePoint) (covariates: Covariates) (tracker: Tracker) =
        Seq.toArray (tracker.Predict(time, covariates))

    /// The categories that have lately moved in a way that the fit does not allow. If there are any, a refit is due.
    let staleCategories (tracker: Tracker) = Seq.toArray (tracker.StaleCategories())

    /// Sets how far after its last sample the next may come, such as "2y".
    let allowGap (longest: string) (tracker: Tracker) =
        tracker.LongestGap <- TimeStep.Parse longest

    /// Has the runtime compile the update now, so that the first one does not wait.
    let warmUp (tracker: Tracker) = tracker.WarmUp()

    /// The tracker as it stands, which later samples do not change.
    let snapshot (tracker: Tracker) = tracker.Snapshot()

    /// A new tracker that goes on from a snapshot.
    let resume (snapshot: TrackerSnapshot) = snapshot.Resume()

    /// Saves snapshots in one file.
    let save (path: string) (snapshots: TrackerSnapshot seq) = TrackerFile.Save(snapshots, path)

    /// Opens the snapshots of a file.
    let load (path: string) = Seq.toArray (TrackerFile.Load path)
