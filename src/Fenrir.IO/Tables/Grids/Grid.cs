namespace Fenrir.IO;

/// <summary>Cells of text under named columns. Columns are claimed for their roles, and those left over may be categories.</summary>
internal sealed class Grid
{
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
    public Grid WithFirst(int column) =>
        new(
            Source,
            lines.ConvertAll(line =>
                GridRow.Of(line.Line, [line[column].ToString(), .. line.Cells().Where((_, other) => other != column)])
            )
        );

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
    public int Claim(string name, string option) =>
        Find(name) is >= 0 and int column ? Claim(column) : throw Unknown(name, option);

    public InputException Unknown(string name, string option) =>
        new(
            $"{Source.Place(lines[0].Line)}: {Wording.Unknown(name, [.. Columns.Where(known => known.Length > 0).Select(known => CellText.Shorten(known))], IsTurned ? "row" : "column")} Check {option}."
        );

    /// <summary>The column of a name, or -1. Letter case and a header's leading # matter only where they tell columns apart.</summary>
    public int Find(string name)
    {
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

        return exact >= 0 ? exact
            : looseMatches == 1 ? loose
            : -1;
    }

    /// <summary>A cell's place in the file as it was written. Row -1 is the header.</summary>
    public string Place(int row, int column)
    {
        (int line, int field) = IsTurned ? (column, row + 1) : (row + 1, column);
        return $"{Source.Place(lines[line].Line)}, column {(lines[0][field].IsEmpty ? $"{field + 1}" : CellText.Quote(lines[0][field]))}";
    }
}
