namespace Fenrir.FSharp

open Fenrir
open Fenrir.IO

/// Functions of one composition, for Draws.map.
[<AutoOpen>]
module Measures =
    /// Shannon's diversity of shares that add up to 1.
    let shannon (shares: float[]) = Diversity.Shannon shares

/// Joint draws, and what follows from them draw by draw. A function may be called on several threads. The arrays
/// that it is given are used again, so it must copy any that it keeps.
[<RequireQualifiedAccess>]
module Draws =
    /// One number, under this name, from the columns of each row and draw.
    let mapAs (name: string) (mapping: float[] -> float) (draws: Draws) = draws.Map(name, mapping)

    /// As mapAs, with the name "value".
    let map (mapping: float[] -> float) (draws: Draws) = mapAs "value" mapping draws

    /// Several numbers, under these names, from the columns of each row and draw.
    let mapMany (names: string seq) (mapping: float[] -> float[]) (draws: Draws) = draws.MapMany(names, mapping)

    /// As mapAs, for a function that also takes the row's series, time and covariates.
    let mapAt (name: string) (mapping: Occasion -> float[] -> float) (draws: Draws) = draws.MapAt(name, mapping)

    /// As mapAt, with a number for each of several names.
    let mapAtMany (names: string seq) (mapping: Occasion -> float[] -> float[]) (draws: Draws) =
        draws.MapAtMany(names, mapping)

    /// One number from the whole path of each series and draw: its occasions in order of time, and the columns at each.
    /// The result has a row for each series, at its last time.
    let mapPath (name: string) (mapping: Occasion[] -> float[][] -> float) (draws: Draws) = draws.MapPath(name, mapping)

    /// As mapPath, with a number for each of several names.
    let mapPathMany (names: string seq) (mapping: Occasion[] -> float[][] -> float[]) (draws: Draws) =
        draws.MapPathMany(names, mapping)

    /// The names of the columns.
    let columns (draws: Draws) = Seq.toArray draws.Columns

    /// The occasion of each row. Parameters and covariances have none.
    let occasions (draws: Draws) = Seq.toArray draws.Occasions

    /// The number of draws.
    let count (draws: Draws) = draws.Count

    /// Only these columns.
    let select (columns: string seq) (draws: Draws) = draws.Select(Seq.toArray columns)

    /// The sum of these columns.
    let sum (columns: string seq) (draws: Draws) = draws.Sum(Seq.toArray columns)

    /// Of proportions: one category's over another's.
    let ratio (numerator: string) (denominator: string) (draws: Draws) = draws.Ratio(numerator, denominator)

    /// The log of the ratio of two groups' geometric means.
    let balance (numerator: string seq) (denominator: string seq) (draws: Draws) = draws.Balance(numerator, denominator)

    /// Each column at a later time less that at an earlier one.
    let change (earlier: TimePoint) (later: TimePoint) (draws: Draws) = draws.Change(earlier, later)

    /// The mean over some series less that over others.
    let difference (series: string seq) (against: string seq) (draws: Draws) = draws.Difference(series, against)

    /// The draws of one row: an array of the columns for each draw.
    let row (index: int) (draws: Draws) =
        let values = draws.Row index
        Array.init draws.Count (fun draw -> values[draw, *])

    /// The draws of a column at a time in a series. The only series of a table is called "1".
    let at (column: string) (series: string) (time: TimePoint) (draws: Draws) = draws.At(column, time, series)

    /// The share of the draws that are above 0, for each row and column.
    let probabilityPositive (draws: Draws) = draws.ProbabilityPositive()

    /// The draws of a parameter, or of a column at the last time of the only series.
    let last (column: string) (draws: Draws) = draws.Last column

    /// The draws of a column at the last time of a series.
    let lastIn (series: string) (column: string) (draws: Draws) = draws.Last(column, series)

    /// Means, intervals and diagnostics for every cell.
    let summarize (draws: Draws) = draws.Summarize()

    /// Writes a row for each draw, as R's posterior package reads them.
    let write (path: string) (draws: Draws) = ResultFile.WriteDraws(draws, path)

/// Summaries as plain arrays of estimates, which Deedle and Plotly.NET take as they are.
[<RequireQualifiedAccess>]
module Summary =
    /// Every cell, row by row.
    let estimates (summary: Summary) = Seq.toArray (summary.Estimates())

    /// One column's estimates, in order of series and then time.
    let column (name: string) (summary: Summary) =
        let anySeries =
            summary.Occasions |> Seq.tryHead |> Option.map _.Series |> Option.toObj

        let place = summary.Columns.IndexOf(summary.Last(name, anySeries).Name)
        Array.init summary.RowCount (fun row -> summary[row, place])

    /// The estimate of a parameter, or of a column at the last time of the only series.
    let last (name: string) (summary: Summary) = summary.Last name

    /// A column's estimate at the last time of a series.
    let lastIn (series: string) (name: string) (summary: Summary) = summary.Last(name, series)

    /// A column's estimate at a time in a series, if there is one. The only series of a table is called "1".
    let tryAt (name: string) (series: string) (time: TimePoint) (summary: Summary) =
        Option.ofNullable (summary.Find(name, time, series))

    /// As tryAt, with an error that names the nearest time if there is none.
    let at (name: string) (series: string) (time: TimePoint) (summary: Summary) = summary.At(name, time, series)

    /// The estimate of a summary that has only one.
    let single (summary: Summary) =
        match estimates summary with
        | [| only |] -> only
        | all ->
            raise (InputException $"The summary has {all.Length} estimates. Choose one with Summary.last or tryAt.")

    /// Writes CSV, with the columns of the tool's own files.
    let write (path: string) (summary: Summary) = ResultFile.WriteSummary(summary, path)

/// What only a forecast or a prediction holds. The functions of Fit for states and proportions take one too.
[<RequireQualifiedAccess>]
module Prediction =
    /// The counts of a sample of this depth.
    let counts (depth: int64) (prediction: Prediction) = prediction.Counts depth

    /// The log-ratios of a sample, with its noise (η).
    let logRatiosIn (coordinates: Coordinates) (prediction: Prediction) = prediction.LogRatios coordinates

/// One of Fit.effects.
[<RequireQualifiedAccess>]
module Effect =
    /// Its draws: one row, with a column for each coordinate.
    let draws (effect: Effect) = effect.Draws

    /// The categories that it changes, of which at most this share are expected to have the wrong sign or none.
    let changes (falseSignRate: float) (effect: Effect) =
        Seq.toArray (effect.Changes falseSignRate)

    /// Writes CSV, with the columns of the tool's effects.csv.
    let write (path: string) (effects: Effect seq) = ResultFile.WriteEffects(effects, path)
