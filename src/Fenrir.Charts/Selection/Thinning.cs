namespace Fenrir.Charts;

/// <summary>
/// Ways to draw a long run with few points. Taking every nth would turn a quick cycle into a false slow one.
/// </summary>
internal static class Thinning
{
    /// <summary>The fractional parts of its multiples spread evenly and fall in with no period.</summary>
    private const double GoldenFraction = 0.6180339887498949;

    // A line keeps enough points to have a shape, and no more than a panel has pixels.
    private const int LeastPoints = 40;
    private const int MostPoints = 1000;

    /// <summary>The points that each line may have when a figure's budget is shared out.</summary>
    public static int Allowance(int budget, int lines) => Math.Clamp(budget / lines, LeastPoints, MostPoints);

    /// <summary>At most so many runs of neighbours, of nearly one length, that cover the items.</summary>
    public static IEnumerable<ArraySegment<T>> Runs<T>(T[] items, int most)
    {
        int runs = Math.Min(most, items.Length);
        return Enumerable
            .Range(0, runs)
            .Select(run => new ArraySegment<T>(items, Start(run), Start(run + 1) - Start(run)));

        int Start(int run) => (int)((long)run * items.Length / runs);
    }

    /// <summary>The first item, the last, and one from an irregular place in each run between.</summary>
    public static T[] Scattered<T>(T[] items, int most)
    {
        if (items.Length <= most)
        {
            return items;
        }

        return [items[0], .. Runs(items[1..^1], most - 2).Select(Pick), items[^1]];

        static T Pick(ArraySegment<T> run, int index) => run[(int)(index * GoldenFraction % 1 * run.Count)];
    }

    /// <summary>
    /// The first item, the last, and the lowest and highest of each run between, so that no peak is lost.
    /// </summary>
    public static int[] Extremes(int[] rows, int most, Func<int, double> height)
    {
        if (rows.Length <= most)
        {
            return rows;
        }

        List<int> kept = [rows[0]];
        foreach (ArraySegment<int> run in Runs(rows[1..^1], (most - 2) / 2))
        {
            int lowest = run.MinBy(height);
            int highest = run.MaxBy(height);
            kept.AddRange(run.Where(row => row == lowest || row == highest));
        }

        return [.. kept, rows[^1]];
    }
}
