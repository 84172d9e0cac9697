namespace Fenrir.IO;

/// <summary>
/// Cells of text under named columns. Columns are claimed for their roles, and those left over may be categories.
/// </summary>
internal sealed class Grid
{
    public const int HeaderRow = -1;

    private readonly List<GridRow> lines;
    private readonly bool[] claimed;

    /// <param name="source">Where the cells came from.</param>
    /// <param name="lines">The header, then the rows.</param>
    /// <param name="turned">Whether the file's columns are shown as rows.</param>
    public Grid(GridSource source, List<GridRow> lines, bool turned = false)
    {
        this.lines = lines;
        Source = source;
        IsTurned = turned;
        Columns = turned ? [.. lines.Select(line => line[0].ToString())] : lines[0].Cells();
        RowCount = (turned ? lines[0].Count : lines.Count) - 1;
        claimed = new bool[Columns.Length];
    }

    public GridSource Source { get; }

    public bool IsTurned { get; }

    public string[] Columns { get; }

    public int RowCount { get; }

    public ReadOnlySpan<char> this[int row, int column] => IsTurned ? lines[column][row + 1] : lines[row + 1][column];

    public Grid Turn() => new(Source, lines, !IsTurned);

    /// <summary>A copy of a grid that is not turned, with one column moved to the front.</summary>
    public Grid WithFirst(int column)
    {
        return new(Source, lines.ConvertAll(Reorder));

        GridRow Reorder(GridRow line)
        {
            IEnumerable<string> others = line.Cells().Where((_, other) => other != column);
            return GridRow.Of(line.Line, others.Prepend(line[column].ToString()));
        }
    }

    public bool IsClaimed(int column) => claimed[column];

    public int[] AllRows() => [.. Enumerable.Range(0, RowCount)];

    public int[] Unclaimed() => [.. Enumerable.Range(0, Columns.Length).Where(column => !claimed[column])];

    /// <summary>Whether a column has more than one value among some rows.</summary>
    public bool Varies(int[] rows, int column) =>
        Array.Exists(rows, row => !this[row, column].SequenceEqual(this[rows[0], column]));

    public bool Has(string name) => Find(name) >= 0;

    public int Claim(int column)
    {
        claimed[column] = true;
        return column;
    }

    /// <summary>Claims the column that an option names, or refuses with the nearest name.</summary>
    public int Claim(string name, string option)
    {
        int column = Find(name);
        return column >= 0 ? Claim(column) : throw Unknown(name, option);
    }

    public InputException Unknown(string name, string option)
    {
        string[] known = [.. Columns.Where(other => other.Length > 0).Select(other => CellText.Shorten(other))];
        string unknown = Wording.Unknown(name, known, IsTurned ? "row" : "column");
        return new($"{Source.Place(lines[0].Line)}: {unknown} Check {option}.");
    }

    /// <summary>
    /// The column of a name, or -1. Letter case and a header's leading # matter only where they tell columns apart.
    /// </summary>
    public int Find(string name)
    {
        name = Accents.Compose(name);
        int exact = -1;
        int loose = -1;
        int looseMatches = 0;
        for (int column = 0; column < Columns.Length; column++)
        {
            if (Columns[column] == name)
            {
                // A category may share its name with the time or series column before it.
                exact = exact < 0 || claimed[exact] ? column : exact;
            }
            else if (ColumnNames.Match(Columns[column], name))
            {
                loose = column;
                looseMatches++;
            }
        }

        return exact < 0 && looseMatches == 1 ? loose : exact;
    }

    /// <summary>A cell's place in the file as it was written. The row may be <see cref="HeaderRow"/>.</summary>
    public string Place(int row, int column)
    {
        (int line, int field) = IsTurned ? (column, row + 1) : (row + 1, column);
        ReadOnlySpan<char> header = lines[0][field];
        string name = header.IsEmpty ? $"{field + 1}" : CellText.Quote(header);
        return $"{Source.Place(lines[line].Line)}, column {name}";
    }
}
