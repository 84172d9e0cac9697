namespace Fenrir.Charts;

/// <summary>Ways to draw a long run with few points. Taking every nth would turn a quick cycle into a false slow one.</summary>
internal static class Thinning
{
    private const double GoldenFraction = 0.6180339887498949;

    /// <summary>The points that each line may have when a figure's budget is shared out.</summary>
    public static int Allowance(int budget, int lines) => Math.Clamp(budget / lines, 40, 1000);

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
    public static T[] Scattered<T>(T[] items, int most) =>
        items.Length <= most
            ? items
            :
            [
                items[0],
                .. Runs(items[1..^1], most - 2)
                    .Select((run, index) => run[(int)(index * GoldenFraction % 1 * run.Count)]),
                items[^1],
            ];

    /// <summary>The first item, the last, and the lowest and highest of each run between, so that no peak is lost.</summary>
    public static int[] Extremes(int[] rows, int most, Func<int, double> height) =>
        rows.Length <= most
            ? rows
            :
            [
                rows[0],
                .. Runs(rows[1..^1], (most - 2) / 2)
                    .SelectMany(run =>
                        run.MinBy(height) is var low && run.MaxBy(height) is var high && low == high
                            ? [low]
                            : run.Where(row => row == low || row == high)
                    ),
                rows[^1],
            ];
}
