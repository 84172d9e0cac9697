namespace Fenrir.FSharp

open System
open Fenrir
open Fenrir.IO

/// Functions of one composition, for Draws.map.
[<AutoOpen>]
module Measures =
    /// Shannon's diversity of shares that add up to 1.
    let shannon (shares: float[]) = Diversity.Shannon shares

/// Joint draws, and what follows from them draw by draw. A function may be called on several threads.
[<RequireQualifiedAccess>]
module Draws =
    /// One number, under this name, from the columns of each row and draw.
    let mapAs (name: string) (mapping: float[] -> float) (draws: Draws) = draws.Map(name, mapping)

    /// As mapAs, with the name "value".
    let map (mapping: float[] -> float) (draws: Draws) = mapAs "value" mapping draws

    /// Several numbers, under these names, from the columns of each row and draw.
    let mapMany (names: string seq) (mapping: float[] -> float[]) (draws: Draws) = draws.MapMany(names, mapping)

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
        column name summary
        |> Array.tryFind (fun cell -> String.Equals(cell.Series, series) && cell.Time = time)

    /// The estimate of a summary that has only one.
    let single (summary: Summary) =
        match estimates summary with
        | [| only |] -> only
        | all ->
            raise (InputException $"The summary has {all.Length} estimates. Choose one with Summary.last or tryAt.")

    /// Writes CSV, with the columns of the tool's own files.
    let write (path: string) (summary: Summary) = ResultFile.WriteSummary(summary, path)
