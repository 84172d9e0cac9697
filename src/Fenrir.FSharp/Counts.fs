namespace Fenrir.FSharp

open System
open System.Numerics
open Fenrir
open Fenrir.IO

/// Tables of counts: reading, building and reshaping them.
[<RequireQualifiedAccess>]
module Counts =
    /// Reads a file in any format that the tool reads.
    let read (layout: Layout) (path: string) =
        Words.refusing (fun () -> CountFile.Read(path, Option.toObj layout.Time, options = Layout.toOptions layout))

    /// As read, with a refusal as its messages.
    let tryRead (layout: Layout) (path: string) = attempt (fun () -> read layout path)

    /// Writes wide CSV.
    let write (path: string) (counts: CountTable) = CountFile.Write(counts, path)

    /// One series from an array of counts for each sample, at the times 1, 2 and so on.
    let ofArrays<'T when 'T :> INumberBase<'T>> (categories: string seq) (samples: 'T[] seq) =
        CountTable.FromArrays(samples, categories)

    /// One series from a time and an array of counts for each sample.
    let ofTimed<'T when 'T :> INumberBase<'T>> (categories: string seq) (samples: (TimePoint * 'T[]) seq) =
        let times, counts = samples |> Seq.toArray |> Array.unzip
        CountTable.FromArrays(counts, categories, times)

    /// One series from a matrix of samples × categories, at the times 1, 2 and so on.
    let ofMatrix<'T when 'T :> INumberBase<'T>> (categories: string seq) (samples: 'T[,]) =
        CountTable.FromMatrix(samples, categories)

    /// From samples of any series, in any order.
    let ofRows (categories: string seq) (samples: CountRow seq) =
        CountTable.FromRows(categories, samples)

    /// From records that each count one category on one occasion.
    let ofRecords (occasion: 'T -> Occasion) (category: 'T -> string) (count: 'T -> int64) (records: 'T seq) =
        CountTable.FromRecords(records, occasion, category, Func<_, _> count)

    /// With these samples in place of all that the table has at their series and times. Those at other times are added.
    let revise (samples: CountRow seq) (counts: CountTable) = counts.Revise samples

    /// Only the samples that pass a test.
    let filter (keep: CountRow -> bool) (counts: CountTable) = counts.Where keep

    /// Only these categories.
    let select (categories: string seq) (counts: CountTable) = counts.Select(Seq.toArray categories)

    /// With these categories added up under one name.
    let pool (name: string) (categories: string seq) (counts: CountTable) =
        counts.Pool(name, Seq.toArray categories)

    /// With at most so many categories: the commonest, and "other".
    let top (categories: int) (counts: CountTable) = counts.Top categories

    /// With a numeric covariate that is worked out for each sample.
    let withCovariate (name: string) (value: CountRow -> float) (counts: CountTable) = counts.WithCovariate(name, value)

    /// With a covariate of labels that is worked out for each sample.
    let withLabel (name: string) (label: CountRow -> string) (counts: CountTable) = counts.WithLabel(name, label)

    /// What there is to say of how the table was understood.
    let messages (counts: CountTable) = Words.messages counts.Messages

    /// The names of the categories.
    let categories (counts: CountTable) = Seq.toArray counts.Categories

    /// The names of the series.
    let series (counts: CountTable) = Seq.toArray counts.Series

    /// The series in which a covariate has this label.
    let seriesWith (covariate: string) (label: string) (counts: CountTable) =
        counts.SeriesWith(covariate, label) |> Seq.toArray

    /// The samples, in order of series and then time.
    let rows (counts: CountTable) = Seq.toArray counts.Rows
