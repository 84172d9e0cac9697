namespace Fenrir.IO;

/// <summary>A program whose tables are known by their header, and are reshaped into plain wide ones.</summary>
/// <param name="Name">What the note on it calls the table.</param>
/// <param name="IsHeader">Whether a row is its header.</param>
/// <param name="Reshape">Gives a plain header and rows.</param>
internal sealed record Dialect(string Name, Predicate<Row> IsHeader, Func<Frame, Reading, Frame> Reshape)
{
    private static readonly Dialect[] Known =
    [
        new("Bracken's table, by its _num columns", Bracken.IsHeader, Bracken.Reshape),
        new("a DataBank table", DataBank.IsHeader, DataBank.Reshape),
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
        frame = Margins.WithoutComments(QiimeMetadata.BlankMissing(frame), anyHash: false, reading);
        if (Of(frame.Header) is not { } dialect)
        {
            return frame;
        }

        Frame plain = dialect.Reshape(frame, reading);
        reading.Messages.AddRange(
            plain == frame ? [] : [TableCodes.ReadAs.Say($"Read {frame.Source.Name} as {dialect.Name}.")]
        );
        return plain;
    }
}
