namespace Fenrir.FSharp

open System
open System.Numerics
open Fenrir

/// Times, to and from the forms that a script has them in.
[<RequireQualifiedAccess>]
module Time =
    /// From a number, or from text such as "1983-02", "2024-W05" or "2024-05-31".
    let parse (text: string) = TimePoint.Parse text

    /// A plain number.
    let ofNumber (value: float) = TimePoint.FromNumber value

    /// A day.
    let ofDate (day: DateOnly) = TimePoint.FromDateOnly day

    /// A day or a clock time.
    let ofDateTime (time: DateTime) = TimePoint.FromDateTime time

    /// The number itself, or for a calendar time the seconds since 1970.
    let toNumber (time: TimePoint) = time.Value

    /// The day of a calendar time, or the first day of a period.
    let toDate (time: TimePoint) = time.ToDateOnly()

    /// A calendar time.
    let toDateTime (time: TimePoint) = time.ToDateTime()

/// The values that regressions read.
[<RequireQualifiedAccess>]
module Covariates =
    /// No values.
    let none = Covariates.None

    /// With a number.
    let withNumber (name: string) (value: float) (covariates: Covariates) = covariates.With(name, value)

    /// With a label.
    let withLabel (name: string) (label: string) (covariates: Covariates) = covariates.With(name, label)

    /// From names and numbers.
    let ofNumbers (values: (string * float) seq) =
        values |> Seq.fold (fun known (name, value) -> withNumber name value known) none

    /// A value as text.
    let value (name: string) (covariates: Covariates) = covariates[name]

/// A time in a series, with the covariates that hold then.
[<RequireQualifiedAccess>]
module Occasion =
    /// A time in a series. The only series of a table is called "1".
    let create (series: string) (time: TimePoint) = Occasion(time, series)

    /// With these covariates.
    let withCovariates (covariates: Covariates) (at: Occasion) =
        Occasion(at.Time, at.Series, covariates)

    /// The series.
    let series (at: Occasion) = at.Series

    /// The time.
    let time (at: Occasion) = at.Time

    /// The covariates.
    let covariates (at: Occasion) = at.Covariates

/// One sample.
[<RequireQualifiedAccess>]
module CountRow =
    /// Counts at a time, in the order of the categories. It names no series, so it may be taken for that of any.
    let create<'T when 'T :> INumberBase<'T>> (time: TimePoint) (counts: 'T seq) = CountRow.Of(time, counts)

    /// Counts with a series and covariates.
    let at<'T when 'T :> INumberBase<'T>> (occasion: Occasion) (counts: 'T seq) =
        CountRow.Of(occasion.Time, counts, occasion.Series, occasion.Covariates)

    /// A copy that did not ask about the categories in these places, from 0.
    let withUnasked (places: int seq) (row: CountRow) = row.WithUnasked(Seq.toArray places)

    /// The series, time and covariates.
    let occasion (row: CountRow) = row.Occasion

    /// The series.
    let series (row: CountRow) = row.Occasion.Series

    /// The time.
    let time (row: CountRow) = row.Occasion.Time

    /// The counts.
    let counts (row: CountRow) = Seq.toArray row.Counts

    /// Their sum.
    let total (row: CountRow) = row.Total
