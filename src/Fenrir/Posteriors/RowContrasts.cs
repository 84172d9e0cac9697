namespace Fenrir;

/// <summary>A weighted sum of some rows of draws, and the occasion that it stands for.</summary>
internal sealed record RowContrast(Occasion At, (int Row, double Weight)[] Terms);

/// <summary>Finds the rows that a contrast compares.</summary>
internal static class RowContrasts
{
    /// <summary>Longer lists of series are cut short in the name of a contrast.</summary>
    private const int MostNamed = 3;

    public static RowContrast[] OverTime(ImmutableArray<Occasion> occasions, TimePoint earlier, TimePoint later)
    {
        if (later < earlier)
        {
            throw new InputException(
                $"A change from {earlier} to {later} runs backwards. Give the earlier time first."
            );
        }

        Dictionary<(string, TimePoint), int> rows = RowsOf(occasions);
        RowContrast[] contrasts =
        [
            .. from series in occasions.Select(at => at.Series).Distinct()
            where rows.ContainsKey((series, earlier)) && rows.ContainsKey((series, later))
            let last = rows[(series, later)]
            select new RowContrast(occasions[last], [(last, 1), (rows[(series, earlier)], -1)]),
        ];
        return contrasts.Length > 0
            ? contrasts
            : throw new InputException(
                $"No series has results at both {earlier} and {later}. Ask the fit for them with AtTimes."
            );
    }

    /// <summary>The series of two groups together.</summary>
    public static string[] Checked(ImmutableArray<Occasion> occasions, string[] series, string[] against)
    {
        string[] known = [.. RowsOf(occasions).Keys.Select(row => row.Item1).Distinct()];
        string[] both = [.. series, .. against];
        Array.ForEach(both, name => Wording.IndexOf(name, known, "series"));
        return series.Length == 0 || against.Length == 0 || both.Distinct().Count() < both.Length
            ? throw new InputException("Each of the two groups needs a series, and none may be named twice.")
            : both;
    }

    public static RowContrast[] BetweenSeries(ImmutableArray<Occasion> occasions, string[] series, string[] against)
    {
        Dictionary<(string, TimePoint), int> rows = RowsOf(occasions);
        string[] both = [.. series, .. against];
        string label = $"{NameOf(series)} against {NameOf(against)}";
        RowContrast[] contrasts =
        [
            .. from time in occasions.Select(at => at.Time).Distinct().Order()
            where both.All(name => rows.ContainsKey((name, time)))
            select new RowContrast(
                new Occasion(time, label),
                [.. MeanOf(series, time, 1), .. MeanOf(against, time, -1)]
            ),
        ];
        return contrasts.Length > 0
            ? contrasts
            : throw new InputException("Those series have no time in common. Ask the fit for some with AtTimes.");

        IEnumerable<(int, double)> MeanOf(string[] group, TimePoint time, double sign) =>
            group.Select(name => (rows[(name, time)], sign / group.Length));
    }

    public static void RequireOneRowAtATime(ImmutableArray<Occasion> occasions) => RowsOf(occasions);

    private static string NameOf(string[] group) =>
        string.Join(" ", group.Take(MostNamed))
        + (group.Length > MostNamed ? $" and {group.Length - MostNamed} more" : "");

    private static Dictionary<(string, TimePoint), int> RowsOf(ImmutableArray<Occasion> occasions)
    {
        if (occasions.IsEmpty)
        {
            throw new InputException("These draws have no series or times to compare.");
        }

        var rows = new Dictionary<(string, TimePoint), int>();
        foreach ((int row, Occasion at) in occasions.Index())
        {
            if (!rows.TryAdd((at.Series, at.Time), row) && occasions[rows[(at.Series, at.Time)]] != at)
            {
                throw new InputException(
                    $"There are rows with different covariates for {at}, so it is not clear which to compare. "
                        + "Predict one."
                );
            }
        }

        return rows;
    }
}
