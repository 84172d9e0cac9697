namespace Fenrir.IO;

/// <summary>The kinds of message about a table's file. docs/table-messages.md lists them.</summary>
internal static class TableCodes
{
    // What was done.
    public static MessageKind TableRead { get; } = new("table-read", Severity.Note);
    public static MessageKind SkippedLines { get; } = new("skipped-lines", Severity.Note);
    public static MessageKind SetAside { get; } = new("set-aside", Severity.Note);
    public static MessageKind LeftOut { get; } = new("left-out", Severity.Note);
    public static MessageKind ReadAs { get; } = new("read-as", Severity.Note);
    public static MessageKind Pooled { get; } = new("pooled", Severity.Note);
    public static MessageKind NotInFit { get; } = new("not-in-fit", Severity.Note);

    // What limits the results, though the reading goes on.
    public static MessageKind OpenReading { get; } = new("open-reading", Severity.Warning);
    public static MessageKind RowsSkipped { get; } = new("rows-skipped", Severity.Warning);

    // What cannot be read.
    public static MessageKind BadFile { get; } = new("bad-file", Severity.Error);
    public static MessageKind BadEncoding { get; } = new("bad-encoding", Severity.Error);
    public static MessageKind TooLarge { get; } = new("too-large", Severity.Error);
    public static MessageKind BadOption { get; } = new("bad-table-option", Severity.Error);
    public static MessageKind BadLayout { get; } = new("bad-layout", Severity.Error);
    public static MessageKind BadRow { get; } = new("bad-row", Severity.Error);
    public static MessageKind Ambiguous { get; } = new("ambiguous", Severity.Error);

    // Strong suspicions, each of which is refused until it is accepted.
    public static MessageKind OddCategory { get; } = new("odd-category", Severity.Error);
    public static MessageKind OddSample { get; } = new("odd-sample", Severity.Error);
    public static MessageKind PackedCells { get; } = new("packed-cells", Severity.Error);
    public static MessageKind UnnamedCount { get; } = new("unnamed-count", Severity.Error);
    public static MessageKind Percentages { get; } = new("percentages", Severity.Error);
    public static MessageKind ShortOfTotal { get; } = new("short-of-total", Severity.Error);
    public static MessageKind RunningTotals { get; } = new("running-totals", Severity.Error);
    public static MessageKind RepeatedRows { get; } = new("repeated-rows", Severity.Error);
    public static MessageKind RepeatedSamples { get; } = new("repeated-samples", Severity.Error);
    public static MessageKind UnnamedSeries { get; } = new("unnamed-series", Severity.Error);
    public static MessageKind SumOfSeries { get; } = new("sum-of-series", Severity.Error);
    public static MessageKind MissingSeries { get; } = new("missing-series", Severity.Error);
    public static MessageKind Lookalikes { get; } = new("lookalike-names", Severity.Error);
    public static MessageKind UnmatchedIds { get; } = new("unmatched-ids", Severity.Error);
    public static MessageKind MixedRanks { get; } = new("mixed-ranks", Severity.Error);
    public static MessageKind TimesInHeader { get; } = new("times-in-header", Severity.Error);
    public static MessageKind MistypedYear { get; } = new("mistyped-year", Severity.Error);
    public static MessageKind TimeDirection { get; } = new("time-direction", Severity.Error);
    public static MessageKind NumberedPeriods { get; } = new("numbered-periods", Severity.Error);
    public static MessageKind PartialRevision { get; } = new("partial-revision", Severity.Error);

    /// <summary>The codes that <see cref="TableOptions.Accept"/> takes.</summary>
    public static string[] Suspicions { get; } =
    [
        .. new[] { OddCategory, OddSample, PackedCells, UnnamedCount, Percentages, ShortOfTotal, RunningTotals }
            .Concat([RepeatedRows, RepeatedSamples, UnnamedSeries, SumOfSeries, MissingSeries, Lookalikes])
            .Concat([UnmatchedIds, MixedRanks, TimesInHeader, MistypedYear, TimeDirection, NumberedPeriods])
            .Append(PartialRevision)
            .Select(kind => kind.Code),
    ];

    public static InputException At(this MessageKind kind, string place, string text, Remedy remedy) =>
        kind.Refuse(text, remedy.In, place);
}
