namespace Fenrir.IO;

/// <summary>The cells of one line, end to end in one string, so that a cell costs no object.</summary>
internal sealed class GridRow(int line, string text, int[] ends, bool startsWithHash)
{
    public int Line => line;

    public int Count => ends.Length;

    /// <summary>Whether the line starts with a # outside quotes, as comments and some headers do.</summary>
    public bool StartsWithHash => startsWithHash;

    public bool IsBlank => text.Length == 0;

    /// <summary>A cell. Those past the end are empty.</summary>
    public ReadOnlySpan<char> this[int column]
    {
        get
        {
            if (column >= ends.Length)
            {
                return default;
            }

            int start = column == 0 ? 0 : ends[column - 1];
            return text.AsSpan()[start..ends[column]];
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
    public int Width() => IsBlank ? 0 : Array.IndexOf(ends, text.Length) + 1;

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
