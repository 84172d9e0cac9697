namespace Fenrir.IO;

/// <summary>The cells of one line, held so that a cell costs no object.</summary>
internal sealed class GridRow
{
    /// <summary>The cells end to end, unless they are <see cref="words"/>.</summary>
    private readonly string text = "";

    /// <summary>The texts that many rows share.</summary>
    private readonly List<string>? words;

    /// <summary>For each cell, where it ends in the text, or which of the words it is.</summary>
    private readonly int[] marks;

    public GridRow(int line, string text, int[] ends, bool startsWithHash)
    {
        this.text = text;
        marks = ends;
        Line = line;
        StartsWithHash = startsWithHash;
    }

    public GridRow(int line, List<string> words, int[] codes, bool startsWithHash)
        : this(line, "", codes, startsWithHash) => this.words = words;

    public int Line { get; }

    public int Count => marks.Length;

    /// <summary>Whether the line starts with a # outside quotes, as comments and some headers do.</summary>
    public bool StartsWithHash { get; }

    public bool IsBlank => Width() == 0;

    /// <summary>A cell. Those past the end are empty.</summary>
    public ReadOnlySpan<char> this[int column]
    {
        get
        {
            if (column >= marks.Length)
            {
                return default;
            }

            if (words is not null)
            {
                return words[marks[column]];
            }

            int start = column == 0 ? 0 : marks[column - 1];
            return text.AsSpan()[start..marks[column]];
        }
    }

    public static GridRow Of(int line, IEnumerable<string> cells)
    {
        var builder = new GridRowBuilder();
        foreach (string cell in cells)
        {
            builder.Add(cell);
        }

        return builder.Finish(line, startsWithHash: false);
    }

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Width()
    {
        int width = Count;
        while (width > 0 && this[width - 1].IsEmpty)
        {
            width--;
        }

        return width;
    }

    /// <summary>The first column of a name, in any letter case, or -1.</summary>
    public int Find(string name) =>
        Enumerable.Range(0, Count).FirstOrDefault(column => ColumnNames.Match(this[column], name), -1);

    /// <summary>Whether the row has these names, in any order.</summary>
    public bool HasAll(params string[] names) => Array.TrueForAll(names, name => Find(name) >= 0);

    /// <summary>Whether the row starts with these names, in any letter case.</summary>
    public bool StartsWith(params ReadOnlySpan<string> names)
    {
        for (int column = 0; column < names.Length; column++)
        {
            if (!ColumnNames.Match(this[column], names[column]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The number of cells that are not empty.</summary>
    public int Filled()
    {
        int filled = 0;
        for (int column = 0; column < Count; column++)
        {
            filled += this[column].IsEmpty ? 0 : 1;
        }

        return filled;
    }

    public string[] Cells()
    {
        string[] cells = new string[Count];
        for (int column = 0; column < cells.Length; column++)
        {
            cells[column] = this[column].ToString();
        }

        return cells;
    }
}
