namespace Fenrir.IO;

/// <summary>A program whose tables are known by their header, and are reshaped into plain wide ones.</summary>
internal sealed record Dialect(string Name, Predicate<Row> IsHeader, Func<Frame, Reading, Frame> Reshape)
{
    private static readonly Dialect[] Known =
    [
        // Bracken gives each sample a count and then a fraction, and the World Bank heads a year "2019 [YR2019]".
        new(
            "Bracken's table, by its _num columns",
            row => row.HasAll("taxonomy_lvl", "taxonomy_id", "name") && row.Texts().Any(name => Ends(name, "_num")),
            (frame, _) => frame.Pick(frame.Header.Find("name"), frame.Columns(name => Ends(name, "_num"))).Cut("_num")
        ),
        new(
            "a DataBank table",
            row => row.Cells is [_, .., { Words: { } last }] && last.Contains(" [YR"),
            (frame, _) => frame.Cut(" [YR")
        ),
        new("a FluView table", FluView.IsHeader, FluView.Reshape),
        new("a Kraken report, by its _all columns", KrakenReport.IsHeader, KrakenReport.Reshape),
        new("a mothur count table", MothurCountTable.IsHeader, MothurCountTable.Reshape),
        new("a mothur .shared file", MothurShared.IsHeader, MothurShared.Reshape),
        new("a mothur summary", MothurSummary.IsHeader, MothurSummary.Reshape),
    ];

    public static Dialect? Of(Row header) => Array.Find(Known, dialect => dialect.IsHeader(header));

    /// <summary>A table of counts with a plain header, and no comments or footnotes.</summary>
    public static Frame Plain(Frame frame, Reading reading)
    {
        frame = Margins.WithoutComments(frame, anyHash: false, reading);
        Dialect? dialect = Of(frame.Header);
        Frame plain = dialect?.Reshape(frame, reading) ?? frame;
        reading.Say(ReadAs, plain == frame ? null : $"Read {frame.Source.Name} as {dialect!.Name}.");
        return plain;
    }
}
