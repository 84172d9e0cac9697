namespace Fenrir.IO;

/// <summary>A program whose tables are known by their header, and are reshaped into plain wide ones.</summary>
/// <param name="IsHeader">Whether a row is its header.</param>
/// <param name="Reshape">Gives a plain header and rows.</param>
internal sealed record Producer(Predicate<GridRow> IsHeader, Func<FileRows, TableRequest, List<GridRow>> Reshape)
{
    private static readonly Producer[] Known =
    [
        new(Bracken.IsHeader, Bracken.Reshape),
        new(DataBank.IsHeader, DataBank.Reshape),
        new(FluView.IsHeader, FluView.Reshape),
        new(KrakenReport.IsHeader, KrakenReport.Reshape),
        new(MothurCountTable.IsHeader, MothurCountTable.Reshape),
        new(MothurShared.IsHeader, MothurShared.Reshape),
        new(MothurSimpleSummary.IsHeader, MothurSimpleSummary.Reshape),
        new(MothurSummary.IsHeader, MothurSummary.Reshape),
    ];

    public static Producer? Of(GridRow header) => Array.Find(Known, producer => producer.IsHeader(header));
}
