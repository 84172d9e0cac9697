using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Fenrir.IO;

/// <summary>Numbers the rows of a grid by their cells in some columns, in the order in which they are met.</summary>
internal sealed class RowGroups(params Column[] columns)
{
    private const int RowsAtOnce = 1024;

    private readonly Numbering[] ofCells = columns.Map(_ => new Numbering());
    private readonly Numbering[] ofGroups = columns.Map(_ => new Numbering());
    private int[]? buffer;

    public List<int> FirstRows { get; } = [];

    /// <summary>How many rows each group has, among those that the groups were made of.</summary>
    public List<int> Sizes { get; } = [];

    /// <summary>The groups among some rows.</summary>
    public static RowGroups Of(IEnumerable<int> rows, params Column[] columns)
    {
        var groups = new RowGroups(columns);
        foreach (int[] some in Batches(rows))
        {
            groups.Of(some, counts: true);
        }

        return groups;
    }

    /// <summary>A range gives its parts several times as fast as its rows one by one.</summary>
    public static IEnumerable<int[]> Batches(IEnumerable<int> rows) =>
        rows is not IList<int> { Count: int count } ? rows.Chunk(RowsAtOnce)
        : count is > 0 and <= RowsAtOnce ? [rows.ToArray()]
        : Places.UpTo((count / RowsAtOnce) + 1).Select(i => rows.Skip(i * RowsAtOnce).Take(RowsAtOnce).ToArray());

    public int Of(int row) => Of([row])[0];

    /// <summary>The group of each row. Each loop is short, so that its waits for memory overlap.</summary>
    public int[] Of(ReadOnlySpan<int> rows, bool counts = false)
    {
        int[] groups = new int[rows.Length];
        for (int level = 0; level < columns.Length; level++)
        {
            // Codes of either sign take turns. Each column then splits the groups so far by its cells' numbers.
            (Column column, Numbering ofCell, Numbering ofGroup) = (columns[level], ofCells[level], ofGroups[level]);
            int[] cells = level == 0 ? groups : buffer ??= new int[RowsAtOnce];
            for (int i = 0; i < rows.Length; i++)
            {
                int code = column.Code(rows[i]);
                cells[i] = ofCell.Of(0, (uint)((code << 1) ^ (code >> 31)));
            }

            for (int i = 0; i < rows.Length && level > 0; i++)
            {
                groups[i] = ofGroup.Of(groups[i], (uint)cells[i]);
            }
        }

        for (int i = 0; i < rows.Length; i++)
        {
            if (groups[i] == FirstRows.Count)
            {
                FirstRows.Add(rows[i]);
                Sizes.Add(0);
            }
        }

        Span<int> sizes = CollectionsMarshal.AsSpan(Sizes);
        foreach (int group in counts ? groups : [])
        {
            sizes[group]++;
        }

        return groups;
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

            arrays.AddRange(Enumerable.Repeat<int[]>([], Math.Max(0, first + 1 - arrays.Count)));
            ref int[] array = ref CollectionsMarshal.AsSpan(arrays)[first];
            budget += array.Length;
            Array.Resize(ref array, (int)BitOperations.RoundUpToPowerOf2(second + 1));
            budget -= array.Length;
            return ref array[second];
        }
    }
}
