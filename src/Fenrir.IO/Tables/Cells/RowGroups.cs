using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Fenrir.IO;

/// <summary>Numbers the rows of a grid by their cells in some columns, in the order in which they are met.</summary>
internal sealed class RowGroups(Grid grid, int[] columns)
{
    private readonly Level[] levels = Array.ConvertAll(columns, _ => new Level());

    public List<int> FirstRows { get; } = [];

    /// <summary>The first row of each group among some rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static List<int> Distinct(Grid grid, IEnumerable<int> rows, params int[] columns)
    {
        var groups = new RowGroups(grid, columns);
        foreach (int row in rows)
        {
            groups.Of(row);
        }

        return groups.FirstRows;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Of(int row)
    {
        int group = 0;
        for (int i = 0; i < columns.Length; i++)
        {
            group = levels[i].Next(group, grid.Code(row, columns[i]));
        }

        if (group == FirstRows.Count)
        {
            FirstRows.Add(row);
        }

        return group;
    }

    /// <summary>
    /// Splits the groups so far by one more column. Small codes index an array for each group, up to a budget, since a
    /// hash table of all groups would miss the cache at every row.
    /// </summary>
    private sealed class Level
    {
        private const int LongestArray = 1 << 16;

        private readonly List<int[]> arrays = [];
        private readonly Dictionary<(int Group, int Code), int> others = [];
        private int budget = 1 << 22;
        private int groups;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int Next(int group, int code)
        {
            // Each entry is its group's number plus 1, so that 0 is none. Codes of either sign take turns.
            uint slot = (uint)((code << 1) ^ (code >> 31));
            ref int entry = ref group < arrays.Count && slot < arrays[group].Length
                ? ref arrays[group][slot]
                : ref Find(group, code, slot);
            return (entry == 0 ? entry = ++groups : entry) - 1;
        }

        private ref int Find(int group, int code, uint slot)
        {
            if (slot >= LongestArray || budget <= 0)
            {
                return ref CollectionsMarshal.GetValueRefOrAddDefault(others, (group, code), out _);
            }

            arrays.AddRange(Enumerable.Repeat<int[]>([], Math.Max(0, group + 1 - arrays.Count)));
            ref int[] array = ref CollectionsMarshal.AsSpan(arrays)[group];
            Array.Resize(ref array, (int)Math.Min(LongestArray, (2 * slot) + 2));
            budget -= array.Length;
            return ref array[slot];
        }
    }
}
