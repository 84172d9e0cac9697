namespace Fenrir.IO;

/// <summary>
/// Rows of a stream that are read together, as a table is: long rows, of which many make a sample, and wide ones that
/// hold shares, ranks or a producer's columns.
/// </summary>
internal sealed class GatheredRows
{
    private readonly GridSource source;
    private readonly GridRow header;
    private readonly TableRequest request;
    private readonly int[] timeColumns;
    private readonly bool isLong;
    private readonly List<GridRow> rows = [];

    private GatheredRows(Grid names, GridRow header, TableRequest request)
    {
        source = names.Source;
        this.header = header;
        this.request = request;
        timeColumns = OccasionColumns.Of(names, request).Time;
        isLong = TableReader.IsLong(names, request);
    }

    public bool IsEmpty => rows.Count == 0;

    /// <summary>Null if the rows under this header can be read one at a time.</summary>
    public static GatheredRows? IfNeeded(GridSource source, GridRow header, FittedTable fit, TableRequest request)
    {
        var names = new Grid(source, [header]);
        bool isAsFitted =
            ColumnNames.IsOwnHeader(names.Columns)
            && fit.Categories.All(names.Has)
            && (request.Total is null || !names.Has(request.Total));
        bool nests = NestedRanks.AnyNest(names.Columns) && !NestedRanks.AnyNest(fit.Categories);
        bool needsWork = !isAsFitted && (request.Total is not null || request.Rank is not null);
        return TableReader.IsLong(names, request) || Producer.Of(header) is not null || nests || needsWork
            ? new(names, header, request)
            : null;
    }

    public bool HasTime(GridRow row) => TimeColumn.IsTime(row[timeColumns[0]].ToString());

    public void Add(GridRow row)
    {
        TableLimits.CheckFile(source.Name, rows.Count, (long)rows.Count * header.Count);
        rows.Add(row);
    }

    /// <summary>The samples so far. While more rows may come, long rows of the latest time wait for them.</summary>
    public SampleCounts? Take(bool moreMayCome)
    {
        GridRow? last = rows.LastOrDefault();
        bool IsReady(GridRow row) =>
            !(isLong && moreMayCome) || Array.Exists(timeColumns, column => !row[column].SequenceEqual(last![column]));
        List<GridRow> lines = [header, .. rows.Where(IsReady)];
        rows.RemoveAll(IsReady);
        return lines.Count > 1
            ? TableReader.Read(GridFile.OfCounts(new FileRows(source, [], lines), request), request)
            : null;
    }
}
