using System.Buffers;

namespace Fenrir.IO;

/// <summary>Rows of a grid, grouped by their text in some columns.</summary>
/// <param name="FirstRows">The first row of each group.</param>
/// <param name="GroupOf">The group of each of the rows that were given.</param>
internal readonly record struct RowGroups(int[] FirstRows, int[] GroupOf)
{
    /// <summary>Makes a string for each group and none for each row.</summary>
    public static RowGroups Of(Grid grid, int[] rows, params int[] columns)
    {
        var groups = new Dictionary<string, int>().GetAlternateLookup<ReadOnlySpan<char>>();
        List<int> firstRows = [];
        int[] groupOf = new int[rows.Length];
        var key = new ArrayBufferWriter<char>();
        for (int i = 0; i < rows.Length; i++)
        {
            key.ResetWrittenCount();
            foreach (int column in columns)
            {
                key.Write(grid[rows[i], column]);
                key.Write("\0");
            }

            if (!groups.TryGetValue(key.WrittenSpan, out int group))
            {
                group = firstRows.Count;
                groups[key.WrittenSpan] = group;
                firstRows.Add(rows[i]);
            }

            groupOf[i] = group;
        }

        return new([.. firstRows], groupOf);
    }
}
