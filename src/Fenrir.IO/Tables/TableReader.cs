namespace Fenrir.IO;

/// <summary>
/// The one way from a file's bytes to the counts of its samples, for a fit and for what continues one.
/// </summary>
internal static class TableReader
{
    public static CountTable ReadTable(string path, TableRequest request) =>
        Read(Path.GetFileName(path), FileBytes.Read(path), request).ToTable(request);

    /// <param name="source">The file's name.</param>
    /// <param name="bytes">Its content, unpacked.</param>
    /// <param name="request">The options, and where notes go.</param>
    public static SampleCounts Read(string source, byte[] bytes, TableRequest request)
    {
        SampleSheet? sheet = request.Options.Samples is { } samples ? SampleSheet.Read(samples, request) : null;
        SampleCounts cells = BiomForm.TryParse(source, bytes, request) is { } biom
            ? BiomForm.Read(biom, sheet, request)
            : ReadCells(GridFile.ReadCounts(source, bytes, sheet, request), sheet, request);
        return Refine(cells, request);
    }

    public static SampleCounts Read(Grid grid, TableRequest request) => Refine(ReadCells(grid, null, request), request);

    /// <summary>A fit of a long table may go on with wide rows.</summary>
    public static bool IsLong(Grid grid, TableRequest request) =>
        request.Options.Category is { } category && (request.Fit is null || grid.Has(category));

    private static SampleCounts ReadCells(Grid grid, SampleSheet? sheet, TableRequest request)
    {
        if (
            request.Fit is not null
            && request.Total is { } total
            && ColumnNames.IsOwnHeader(grid.Columns)
            && !grid.Has(total)
        )
        {
            // What inspect wrote is counts already.
            request.Total = null;
        }

        return IsLong(grid, request) ? LongForm.Read(grid, sheet, request) : WideForm.Read(grid, sheet, request);
    }

    private static SampleCounts Refine(SampleCounts cells, TableRequest request)
    {
        SampleCounts counts = NestedRanks.CountOnce(cells, request);
        counts = Shares.ToCounts(counts, request);
        counts = NestedRanks.NameLeftovers(counts, request);
        return request.Rank is { } rank ? RankPooling.Pool(counts, rank, request) : counts;
    }
}
