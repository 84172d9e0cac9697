using System.Text;

namespace Fenrir.IO;

/// <summary>Tells what a line of a stream is, by the names of the fit that it continues.</summary>
internal sealed class StreamLines(FittedTable fit)
{
    public const string Separators = "\t;,| ";

    private readonly HashSet<string> categories = [.. fit.Categories.Select(name => Accents.Compose(name))];

    /// <summary>The cells of a line of UTF-8, or null if it is blank.</summary>
    public static GridRow? Split(GridSource source, byte[] text, int line)
    {
        int start = text.AsSpan().StartsWith(Encoding.UTF8.Preamble) ? Encoding.UTF8.Preamble.Length : 0;
        return DelimitedText.Split(source, new ArraySegment<byte>(text)[start..], line).FirstOrDefault();
    }

    /// <summary>
    /// The line as a header, or null. One line cannot show its separator, since names may hold another, so that with
    /// the most known names is taken.
    /// </summary>
    public (GridSource Source, GridRow Cells)? AsHeader(GridSource likeliest, byte[] text, int line)
    {
        IEnumerable<GridSource> sources = Separators
            .Where(separator => text.Contains((byte)separator))
            .Select(separator => likeliest with { Separator = separator });
        return sources
            .Prepend(likeliest)
            .Select(source => (Source: source, Cells: Split(source, text, line)!))
            .Where(split => split.Cells is not null && IsHeader(split.Cells))
            .OrderByDescending(split => split.Cells.Cells().Count(categories.Contains))
            .Cast<(GridSource, GridRow)?>()
            .FirstOrDefault();
    }

    /// <summary>
    /// A series may be called "#1", so a hash alone does not make a comment of a line as long as a row.
    /// </summary>
    public bool IsComment(GridRow cells) =>
        cells.StartsWithHash
        && (cells[0] is ['#', ' ', ..] || cells[0].StartsWith("#q2:") || cells.Count <= categories.Count);

    /// <summary>Whether a line is as long as a row and all words, as a header with unknown names is.</summary>
    public bool IsUnknownHeader(GridRow cells) =>
        cells.Filled() > categories.Count
        && !cells.Cells().Any(cell => TimeColumn.IsTime(cell) || (cell.Length > 0 && CellText.IsMissing(cell)));

    /// <summary>
    /// Whether a line that is no header or row shows a table with its samples in columns, or mothur's.
    /// </summary>
    public bool ShowsOtherLayout(GridRow cells) =>
        Producer.Of(cells) is not null
        || (
            cells.Count > 1
            && (ColumnNames.IsFeatureId(cells[0].ToString()) || categories.Contains(cells[0].ToString()))
        );

    /// <summary>
    /// Whether a bad line may yet prove a title, or the times above samples in columns. A row ends in counts.
    /// </summary>
    public bool MayBeTitle(GridRow cells) =>
        cells.Count <= 2
        || !NumberText.IsNumber(cells[cells.Count - 1])
        || cells[0].IsEmpty
        || ColumnNames.Match(cells[0], fit.Columns.Time);

    private bool IsHeader(GridRow cells)
    {
        string[] names = cells.Cells();
        bool Has(string wanted) => Array.Exists(names, name => ColumnNames.Match(name, wanted));
        bool namesTime = Has(ColumnNames.Time) || Has(fit.Columns.Time) || TimeCells.PartsOf(fit.Columns.Time).All(Has);

        // A category may be called "22", which only a time's name, or all the others, tell from a count.
        string[] named = [.. names.Where(categories.Contains).Distinct()];
        bool namesAll =
            named.Length == categories.Count && !Array.Exists(names.Except(named).ToArray(), TimeColumn.IsTime);
        if ((namesTime && named.Length > 0) || namesAll)
        {
            return true;
        }

        // A series may be called "time", so on less evidence a line that holds a time is a row.
        bool namesSeveral = named.Count(name => !NumberText.IsNumber(name)) > 1;
        return (namesTime || namesSeveral) && !cells.StartsWithHash && !Array.Exists(names, TimeColumn.IsTime);
    }
}
