using System.Runtime.InteropServices;

namespace Fenrir;

/// <summary>Finds rows of a result by series and time.</summary>
internal static class Rows
{
    /// <summary>All results of a fit share one array of occasions, and so one index.</summary>
    private static readonly ConditionalWeakTable<Occasion[], Dictionary<string, int[]>> Indexes = [];

    /// <summary>The series may be left out if there is only one.</summary>
    public static int At(ImmutableArray<Occasion> occasions, TimePoint time, string? series)
    {
        int[] rows = Of(occasions, series);
        if (Search(occasions, rows, time) is { } row)
        {
            return row;
        }

        Occasion nearest = occasions[rows.MinBy(other => Math.Abs(occasions[other].Time.Value - time.Value))];
        throw new InputException(
            $"There is no result for {new Occasion(time, nearest.Series)}; the nearest is at {nearest.Time}. "
                + "Ask the fit to Predict other times."
        );
    }

    /// <summary>The row at a time of a series, if there is one.</summary>
    public static int? Find(ImmutableArray<Occasion> occasions, TimePoint time, string series) =>
        IndexOf(occasions).TryGetValue(series, out int[]? rows) ? Search(occasions, rows, time) : null;

    /// <summary>The row of a series' latest time. Null for a result that has no series, if none is named.</summary>
    public static int? LastOf(ImmutableArray<Occasion> occasions, string? series) =>
        occasions.IsEmpty && series is null ? null : Of(occasions, series)[^1];

    /// <summary>Each series' rows in order of time. A prediction's occasions may come in any order.</summary>
    public static Dictionary<string, int[]> BySeries(ImmutableArray<Occasion> occasions) =>
        Enumerable
            .Range(0, occasions.Length)
            .GroupBy(row => occasions[row].Series)
            .ToDictionary(series => series.Key, series => series.OrderBy(row => occasions[row].Time).ToArray());

    private static Dictionary<string, int[]> IndexOf(ImmutableArray<Occasion> occasions) =>
        Indexes.GetValue(ImmutableCollectionsMarshal.AsArray(occasions)!, static all => BySeries([.. all]));

    /// <summary>The first of some rows, which are in order of time, that is at a time.</summary>
    private static int? Search(ImmutableArray<Occasion> occasions, int[] rows, TimePoint time)
    {
        int low = 0;
        int high = rows.Length - 1;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = occasions[rows[middle]].Time < time ? (middle + 1, high) : (low, middle);
        }

        return occasions[rows[low]].Time == time ? rows[low] : null;
    }

    private static int[] Of(ImmutableArray<Occasion> occasions, string? series)
    {
        Dictionary<string, int[]> index = IndexOf(occasions);
        if (index.Count == 0)
        {
            throw new InputException(
                "These draws have no series or times. Use Last with a column alone, or a row number."
            );
        }

        if (series is null && index.Count > 1)
        {
            throw new InputException($"Name a series: there are {Wording.List(index.Keys)}.");
        }

        return index.GetValueOrDefault(series ?? occasions[0].Series)
            ?? throw new InputException(Wording.Unknown(series!, [.. index.Keys], "series"));
    }
}
