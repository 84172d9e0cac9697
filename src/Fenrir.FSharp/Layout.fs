namespace Fenrir.FSharp

open Fenrir.IO

/// How a file of counts is laid out. Start from Layout.byTime or Layout.numbered, and change it with `with`: later
/// releases may add fields. Each is the property of that name in TableOptions.
type Layout =
    {
        /// The column of times, or several, as "YEAR+WEEK". Without one, samples are numbered in order.
        Time: string option
        /// The columns that say which series, such as a subject or a place, a sample belongs to.
        Series: string list
        /// Columns or categories to leave out.
        Ignore: string list
        /// Columns to keep as covariates.
        Covariates: string list
        /// The path of a sample sheet.
        Samples: string option
        /// The path of a like table, whose samples replace those at their series and times, or are added.
        Revised: string option
        /// In a long table, the column that names the category.
        Category: string option
        /// In a long table, the column of counts. Without one, each row counts 1.
        Count: string option
        /// Conditions such as "site=gut" that a row must meet.
        Where: string list
        /// How many categories to keep, with "other" as the last; more if many are taking over.
        Top: int option
        /// The rank to pool categories to, such as "genus".
        Rank: string option
        /// The path of a table of each category's lineage, from QIIME 2 or DADA2, for Rank.
        Taxonomy: string option
        /// The column of each sample's size, or one size for all such as "1000", which turns proportions into counts.
        Total: string option
        /// "percent" or "proportion".
        SharesAs: string option
        /// The column of each sample's size, where only some categories were counted. The rest is "other".
        OutOf: string option
        /// Whether the counts are running totals.
        Cumulative: bool
        /// "isoweek", "epiweek", "month", "quarter", "number" or "age".
        TimeAs: string option
        /// "rows" or "columns".
        SamplesIn: string option
        /// "dmy", "mdy" or "ymd".
        DateOrder: string option
        /// "point" or "comma".
        DecimalMark: string option
        /// "comma", "tab", "semicolon", "bar" or "space".
        Separator: string option
        /// The encoding of text that is not UTF-8.
        Encoding: string option
        /// The worksheet that holds the counts.
        Sheet: string option
        /// The label to read in a mothur .shared file.
        Label: string option
        /// Whether an empty count is 0.
        MissingAsZero: bool
        /// Whether an empty count means that the sample did not ask about that category.
        MissingAsUnasked: bool
        /// Whether rows that cannot be read are left out and listed.
        SkipBadRows: bool
        /// The codes of refusals, such as "running-totals", whose suspicion is mistaken for this table.
        Accept: string list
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
            Revised = None
            Category = None
            Count = None
            Where = []
            Top = None
            Rank = None
            Taxonomy = None
            Total = None
            SharesAs = None
            OutOf = None
            Cumulative = false
            TimeAs = None
            SamplesIn = None
            DateOrder = None
            DecimalMark = None
            Separator = None
            Encoding = None
            Sheet = None
            Label = None
            MissingAsZero = false
            MissingAsUnasked = false
            SkipBadRows = false
            Accept = []
        }

    /// A table whose times are in this column.
    let byTime column = { numbered with Time = Some column }

    let internal toOptions layout =
        TableOptions(
            Series = layout.Series,
            Ignore = layout.Ignore,
            Covariates = layout.Covariates,
            Samples = Option.toObj layout.Samples,
            Revised = Option.toObj layout.Revised,
            Category = Option.toObj layout.Category,
            Count = Option.toObj layout.Count,
            Where = layout.Where,
            Top = defaultArg layout.Top 0,
            Rank = Option.toObj layout.Rank,
            Taxonomy = Option.toObj layout.Taxonomy,
            Total = Option.toObj layout.Total,
            SharesAs = Option.toObj layout.SharesAs,
            OutOf = Option.toObj layout.OutOf,
            Cumulative = layout.Cumulative,
            TimeAs = Option.toObj layout.TimeAs,
            SamplesIn = Option.toObj layout.SamplesIn,
            DateOrder = Option.toObj layout.DateOrder,
            DecimalMark = Option.toObj layout.DecimalMark,
            Separator = Option.toObj layout.Separator,
            Encoding = Option.toObj layout.Encoding,
            Sheet = Option.toObj layout.Sheet,
            Label = Option.toObj layout.Label,
            MissingAsZero = layout.MissingAsZero,
            MissingAsUnasked = layout.MissingAsUnasked,
            SkipBadRows = layout.SkipBadRows,
            Accept = layout.Accept
        )
