using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Fenrir.IO;

/// <summary>Numbers the rows of a grid by their cells in some columns, in the order in which they are met.</summary>
internal sealed class RowGroups(Grid grid, int[] columns)
{
    public const int RowsAtOnce = 1024;

    private int[]? buffer;
    private readonly (Numbering Cells, Numbering Groups)[] levels = Array.ConvertAll(columns, _ =>
        (new Numbering(), new Numbering())
    );

    public List<int> FirstRows { get; } = [];

    /// <summary>The first row of each group among some rows.</summary>
    public static List<int> Distinct(Grid grid, IEnumerable<int> rows, params int[] columns)
    {
        var groups = new RowGroups(grid, columns);
        foreach (int[] some in rows.Chunk(RowsAtOnce))
        {
            groups.Of(some, new int[some.Length]);
        }

        return groups.FirstRows;
    }

    public int Of(int row) => Of([row], [0])[0];

    /// <summary>Fills in the group of each row. Each loop is short, so that its waits for memory overlap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<int> Of(ReadOnlySpan<int> rows, Span<int> groups)
    {
        groups.Clear();
        for (int level = 0; level < columns.Length; level++)
        {
            // Codes of either sign take turns. Each column then splits the groups so far by its cells' numbers.
            (Numbering ofCells, Numbering ofGroups) = levels[level];
            Span<int> cells = level == 0 ? groups : buffer ??= new int[RowsAtOnce];
            for (int i = 0; i < rows.Length; i++)
            {
                int code = grid.Code(rows[i], columns[level]);
                cells[i] = ofCells.Of(0, (uint)((code << 1) ^ (code >> 31)));
            }

            for (int i = 0; i < rows.Length && level > 0; i++)
            {
                groups[i] = ofGroups.Of(groups[i], (uint)cells[i]);
            }
        }

        for (int i = 0; i < rows.Length; i++)
        {
            if (groups[i] == FirstRows.Count)
            {
                FirstRows.Add(rows[i]);
            }
        }

        return groups[..rows.Length];
    }

    /// <summary>
    /// Numbers pairs as they are met. Small ones index arrays, up to a budget, since a hash table of many pairs would
    /// miss the cache at every row.
    /// </summary>
    private sealed class Numbering
    {
        private const int LongestArray = 1 << 17;

        private readonly List<int[]> arrays = [];
        private readonly Dictionary<(int, uint), int> others = [];
        private int budget = 1 << 22;
        private int count;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int Of(int first, uint second)
        {
            // Each entry is its pair's number plus 1, so that 0 is none.
            ref int entry = ref first < arrays.Count && second < arrays[first].Length
                ? ref arrays[first][second]
                : ref Find(first, second);
            return (entry == 0 ? entry = ++count : entry) - 1;
        }

        private ref int Find(int first, uint second)
        {
            if (second >= LongestArray || budget <= 0)
            {
                return ref CollectionsMarshal.GetValueRefOrAddDefault(others, (first, second), out _);
            }

            while (arrays.Count <= first)
            {
                arrays.Add([]);
            }

            ref int[] array = ref CollectionsMarshal.AsSpan(arrays)[first];
            budget += array.Length;
            Array.Resize(ref array, (int)BitOperations.RoundUpToPowerOf2(second + 1));
            budget -= array.Length;
            return ref array[second];
        }
    }
}
