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
    private readonly (short[]? Narrow, int[]? Wide)[] blocks;
    private readonly List<(Cell Cell, Numeral Numeral, bool IsMissing)> values = [];

    // Line numbers are kept only where they jump.
    private readonly List<int> jumpRows = [];
    private readonly List<int> jumpLines = [];

    /// <summary>Holds some columns of each row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CellStore(IEnumerable<Row> rows, int[] columns)
    {
        Width = columns.Length;
        shift = BitOperations.Log2((uint)Math.Max(1, CellsInBlock / Math.Max(1, Width)));

        // Text has its own table, since the framework hashes a key of that type much quicker.
        Dictionary<string, int> texts = [];
        Dictionary<Cell, int> others = [];
        List<(short[]?, int[]?)> full = [];
        List<int> open = [];
        foreach (Row row in rows)
        {
            if (Height == 0 || row.Line != jumpLines[^1] + Height - jumpRows[^1])
            {
                jumpRows.Add(Height);
                jumpLines.Add(row.Line);
            }

            foreach (int column in columns)
            {
                Cell cell = row[column];
                open.Add(
                    cell is { IsNumber: true, Number: >= 0 } && cell.Number == (int)cell.Number
                        ? (int)cell.Number
                        : Encode(cell, texts, others)
                );
            }

            if (++Height >> shift > full.Count)
            {
                full.Add(Close(open));
            }
        }

        blocks = [.. full, Close(open)];
    }

    public int Width { get; }

    public int Height { get; }

    /// <summary>How each of the distinct values reads as a number.</summary>
    public IEnumerable<Numeral> Numerals => values.Select(value => value.Numeral);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Code(int row, int column)
    {
        int at = ((row & ((1 << shift) - 1)) * Width) + column;
        return blocks[row >> shift].Narrow is { } narrow ? narrow[at] : blocks[row >> shift].Wide![at];
    }

    public Cell CellOf(int code) => code >= 0 ? new Cell(code) : values[~code].Cell;

    public Numeral NumeralOf(int code) => code >= 0 ? new(code, code) : values[~code].Numeral;

    public bool IsMissing(int code) => code < 0 && values[~code].IsMissing;

    public int Line(int row)
    {
        int jump = jumpRows.BinarySearch(row);
        jump = jump >= 0 ? jump : ~jump - 1;
        return jumpLines[jump] + row - jumpRows[jump];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (short[]?, int[]?) Close(List<int> open)
    {
        ReadOnlySpan<int> codes = CollectionsMarshal.AsSpan(open);
        short[] narrow = new short[codes.Length];
        bool fits = true;
        for (int i = 0; i < codes.Length; i++)
        {
            fits &= (narrow[i] = (short)codes[i]) == codes[i];
        }

        (short[]?, int[]?) block = fits ? (narrow, null) : (null, codes.ToArray());
        open.Clear();
        return block;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Encode(Cell cell, Dictionary<string, int> texts, Dictionary<Cell, int> others)
    {
        ref int code = ref cell.Words is { } text
            ? ref CollectionsMarshal.GetValueRefOrAddDefault(texts, text, out bool isKnown)
            : ref CollectionsMarshal.GetValueRefOrAddDefault(others, cell, out isKnown);
        if (!isKnown)
        {
            code = ~values.Count;
            values.Add(
                (cell, Numeral.Of(cell), cell.IsEmpty || (cell.Words is { } words && CellText.IsMissing(words)))
            );
        }

        return code;
    }
}
