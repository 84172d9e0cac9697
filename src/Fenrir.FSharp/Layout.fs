namespace Fenrir.FSharp

open Fenrir.IO

/// How a file of counts is laid out. Start from Layout.byTime or Layout.numbered, and change it with `with`: later
/// releases may add fields. Each is the property of that name in TableOptions.
type Layout =
    {
        /// The column of times, or several, as "YEAR+WEEK". Without one, samples are numbered in order.
        Time: string option
        /// The columns that together name the series.
        Series: string list
        /// Columns or categories to leave out.
        Ignore: string list
        /// Columns to keep as covariates.
        Covariates: string list
        /// The path of a sample sheet.
        Samples: string option
        /// In a long table, the column that names the category.
        Category: string option
        /// In a long table, the column of counts. Without one, each row counts 1.
        Count: string option
        /// Conditions such as "site=gut" that a row must meet.
        Where: string list
        /// How many categories to keep, with "other" as the last.
        Top: int option
        /// The rank to pool categories to, such as "genus".
        Rank: string option
        /// The column of each sample's total, which turns shares into counts.
        Total: string option
        /// "isoweek", "epiweek", "month", "quarter" or "number".
        TimeAs: string option
        /// "rows" or "columns".
        SamplesIn: string option
        /// "dmy", "mdy" or "ymd".
        DateOrder: string option
        /// "point" or "comma".
        DecimalMark: string option
        /// The encoding of text that is not Unicode.
        Encoding: string option
        /// The worksheet that holds the counts.
        Sheet: string option
        /// The label to read in a mothur .shared file.
        Label: string option
        /// Whether an empty count is 0.
        MissingAsZero: bool
        /// Whether an empty count means that the sample did not ask about that category.
        MissingAsUnasked: bool
    }

/// Layouts to start from.
[<RequireQualifiedAccess>]
module Layout =
    /// A table with no column of times.
    let numbered =
        {
            Time = None
            Series = []
            Ignore = []
            Covariates = []
            Samples = None
            Category = None
            Count = None
            Where = []
            Top = None
            Rank = None
            Total = None
            TimeAs = None
            SamplesIn = None
            DateOrder = None
            DecimalMark = None
            Encoding = None
            Sheet = None
            Label = None
            MissingAsZero = false
            MissingAsUnasked = false
        }

    /// A table whose times are in this column.
    let byTime column = { numbered with Time = Some column }

    let internal toOptions layout =
        TableOptions(
            Series = layout.Series,
            Ignore = layout.Ignore,
            Covariates = layout.Covariates,
            Samples = Option.toObj layout.Samples,
            Category = Option.toObj layout.Category,
            Count = Option.toObj layout.Count,
            Where = layout.Where,
            Top = defaultArg layout.Top 0,
            Rank = Option.toObj layout.Rank,
            Total = Option.toObj layout.Total,
            TimeAs = Option.toObj layout.TimeAs,
            SamplesIn = Option.toObj layout.SamplesIn,
            DateOrder = Option.toObj layout.DateOrder,
            DecimalMark = Option.toObj layout.DecimalMark,
            Encoding = Option.toObj layout.Encoding,
            Sheet = Option.toObj layout.Sheet,
            Label = Option.toObj layout.Label,
            MissingAsZero = layout.MissingAsZero,
            MissingAsUnasked = layout.MissingAsUnasked
        )
