namespace Fenrir;

/// <summary>Some of a sample's counts under their categories' names, without the zeros.</summary>
/// <param name="Categories">The names. The rows of a table share them.</param>
/// <param name="Places">The place of each count among those.</param>
/// <param name="Counts">The counts above 0.</param>
internal sealed record NamedCounts(ImmutableArray<string> Categories, int[] Places, long[] Counts)
{
    /// <summary>Those of some categories, which are in these columns of a row.</summary>
    public static NamedCounts Of(CountRow row, ImmutableArray<string> categories, int[] columns)
    {
        int[] places = [.. Enumerable.Range(0, columns.Length).Where(place => row.Counts[columns[place]] > 0)];
        return new(categories, places, Array.ConvertAll(places, place => row.Counts[columns[place]]));
    }
}
