using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Fenrir.IO;

/// <summary>
/// Rows of one width, at two or four bytes a cell. A cell is a code: a whole number stands for itself, and a negative
/// one for a value that is held once, however often it occurs.
/// </summary>
internal sealed class CellStore
{
    /// <summary>Small enough for the ordinary heap, whose memory the table's rows can use again.</summary>
    private const int CellsInBlock = 1 << 14;

    private readonly int shift;
    private readonly List<(short[]? Narrow, int[]? Wide)> blocks = [];

    /// <summary>Holds some columns of each row.</summary>
    public CellStore(IEnumerable<Row> rows, int[] columns)
    {
        Width = columns.Length;
        shift = BitOperations.Log2((uint)Math.Max(1, CellsInBlock / Math.Max(1, Width)));

        // Text has its own table, since the framework hashes a key of that type much quicker.
        Dictionary<string, int> texts = [];
        Dictionary<Cell, int> others = [];
        foreach (Row row in rows)
        {
            Add(row, columns, texts, others);
        }
    }

    public int Width { get; }

    public int Height { get; private set; }

    public LineNumbers Lines { get; } = new();

    /// <summary>The values that are held once, in the order of their codes.</summary>
    public List<Held> Values { get; } = [];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Code(int row, int column) =>
        blocks[row >> shift].Narrow is { } narrow
            ? narrow[At(row, column)]
            : blocks[row >> shift].Wide![At(row, column)];

    public Cell CellOf(int code) => code >= 0 ? new Cell(code) : Values[~code].Cell;

    public Numeral NumeralOf(int code) => code >= 0 ? new(code, code) : Values[~code].Numeral;

    public bool IsMissing(int code) => code < 0 && Values[~code].IsMissing;

    private int At(int row, int column) => ((row & ((1 << shift) - 1)) * Width) + column;

    private void Add(Row row, int[] columns, Dictionary<string, int> texts, Dictionary<Cell, int> others)
    {
        int at = At(Height, 0);
        if (at == 0)
        {
            blocks.Add((new short[Width << shift], null));
        }

        (short[]? narrow, int[]? wide) = blocks[^1];
        foreach (int column in columns)
        {
            Cell cell = row[column];
            bool isWhole = cell is { IsNumber: true, Number: >= 0 } && cell.Number == (int)cell.Number;
            int code = isWhole ? (int)cell.Number : Encode(cell, texts, others);
            if (narrow is not null && code != (short)code)
            {
                wide = Array.ConvertAll(narrow, earlier => (int)earlier);
                blocks[^1] = (narrow = null, wide);
            }

            narrow?[at] = (short)code;
            wide?[at] = code;
            at++;
        }

        Lines.Add(Height++, row.Line);
    }

    private int Encode(Cell cell, Dictionary<string, int> texts, Dictionary<Cell, int> others)
    {
        ref int code = ref cell.Words is { } text
            ? ref CollectionsMarshal.GetValueRefOrAddDefault(texts, text, out bool isKnown)
            : ref CollectionsMarshal.GetValueRefOrAddDefault(others, cell, out isKnown);
        if (!isKnown)
        {
            code = ~Values.Count;
            Values.Add(new(cell, Numeral.Of(cell), cell.IsEmpty || (cell.Words is { } words && MeansMissing(words))));
        }

        return code;
    }

    internal sealed record Held(Cell Cell, Numeral Numeral, bool IsMissing);
}

/// <summary>The line of each row of a file. Only the jumps are kept.</summary>
internal sealed class LineNumbers
{
    private readonly List<int> rows = [];
    private readonly List<int> leads = [];

    public int this[int row] => row + leads[rows.BinarySearch(row) is var jump && jump >= 0 ? jump : ~jump - 1];

    public void Add(int row, int line)
    {
        if (row == 0 || line - row != leads[^1])
        {
            rows.Add(row);
            leads.Add(line - row);
        }
    }
}
