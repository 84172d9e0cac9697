namespace Fenrir;

/// <summary>Finds rows of a result by series and time.</summary>
internal static class Rows
{
    /// <summary>The series may be left out if there is only one.</summary>
    public static int At(ImmutableArray<Occasion> occasions, TimePoint time, string? series)
    {
        int[] rows = Of(occasions, series);
        int nearest = rows.MinBy(row => Math.Abs(occasions[row].Time.Value - time.Value));
        Occasion found = occasions[nearest];
        return found.Time == time
            ? nearest
            : throw new InputException(
                $"There is no result for {new Occasion(time, found.Series)}; the nearest is at {found.Time}. "
                    + "Ask the fit to Predict other times."
            );
    }

    /// <summary>The row of a series' latest time. Null for a result that has no series, if none is named.</summary>
    public static int? LastOf(ImmutableArray<Occasion> occasions, string? series) =>
        occasions.IsEmpty && series is null
            ? null
            : Enumerable.Reverse(Of(occasions, series)).MaxBy(row => occasions[row].Time.Value);

    /// <summary>Each series' rows in order of time. A prediction's occasions may come in any order.</summary>
    public static Dictionary<string, int[]> BySeries(ImmutableArray<Occasion> occasions) =>
        Enumerable
            .Range(0, occasions.Length)
            .GroupBy(row => occasions[row].Series)
            .ToDictionary(series => series.Key, series => series.OrderBy(row => occasions[row].Time).ToArray());

    private static int[] Of(ImmutableArray<Occasion> occasions, string? series)
    {
        string[] known = [.. occasions.Select(at => at.Series).Distinct()];
        if (known.Length == 0)
        {
            throw new InputException(
                "These draws have no series or times. Use Last with a column alone, or a row number."
            );
        }

        if (series is null && known.Length > 1)
        {
            throw new InputException($"Name a series: there are {Wording.List(known)}.");
        }

        string wanted = known[series is null ? 0 : Wording.IndexOf(series, known, "series")];
        return [.. Enumerable.Range(0, occasions.Length).Where(row => occasions[row].Series == wanted)];
    }
}
