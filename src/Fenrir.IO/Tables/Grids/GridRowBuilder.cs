using System.Buffers;

namespace Fenrir.IO;

/// <summary>Gathers cells into rows, reusing its buffers. Accents are composed on the way.</summary>
internal sealed class GridRowBuilder
{
    /// <summary>Rows this wide are mostly the same few counts, which are then held once for all rows.</summary>
    private const int LeastCellsToShare = 256;

    /// <summary>Past this many different texts, sharing costs more than it saves.</summary>
    private const int MostWords = 1 << 20;

    private readonly ArrayBufferWriter<char> text = new();
    private readonly List<int> ends = [];
    private readonly List<string> words = [];
    private readonly Dictionary<string, int> codes = [];

    public void Add(ReadOnlySpan<char> cell)
    {
        text.Write(Accents.Compose(cell));
        ends.Add(text.WrittenCount);
    }

    public GridRow Finish(int line, bool startsWithHash)
    {
        GridRow row =
            ends.Count >= LeastCellsToShare && words.Count < MostWords
                ? new(line, words, Encode(), startsWithHash)
                : new(line, text.WrittenSpan.ToString(), [.. ends], startsWithHash);
        text.ResetWrittenCount();
        ends.Clear();
        return row;
    }

    /// <summary>A row of a name and some cells of another row.</summary>
    public GridRow Pick(GridRow row, ReadOnlySpan<char> name, IEnumerable<int> columns)
    {
        Add(name);
        foreach (int column in columns)
        {
            Add(row[column]);
        }

        return Finish(row.Line, startsWithHash: false);
    }

    private int[] Encode()
    {
        var known = codes.GetAlternateLookup<ReadOnlySpan<char>>();
        int[] coded = new int[ends.Count];
        int start = 0;
        for (int column = 0; column < coded.Length; column++)
        {
            ReadOnlySpan<char> cell = text.WrittenSpan[start..ends[column]];
            if (!known.TryGetValue(cell, out coded[column]))
            {
                coded[column] = words.Count;
                words.Add(cell.ToString());
                codes[words[^1]] = coded[column];
            }

            start = ends[column];
        }

        return coded;
    }
}
