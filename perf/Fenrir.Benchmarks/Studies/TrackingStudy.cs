namespace Fenrir.Benchmarks;

/// <summary>
/// Whether a tracker's flags keep their rates, and how far it lies from a refit. Each table is simulated from
/// the factor model, with its own heavy tails or with normal ones.
/// </summary>
internal static class TrackingStudy
{
    private const int Fitted = 150;
    private const int Tracked = 450;

    /// <summary>The tracked samples that the refit takes.</summary>
    private const int Refitted = 20;

    /// <summary>
    /// Takes the number of categories and that of tables. Then "full" chooses the paper's model, and "normal" leaves
    /// out the heavy tails.
    /// </summary>
    public static void Run(string[] args)
    {
        (int categories, int tables) = args is [var first, var second, ..]
            ? (int.Parse(first), int.Parse(second))
            : (10, 8);
        Model model = Model.Of(Component.Level());
        model = args.Contains("full") ? model.WithFullCovariance() : model;
        Console.WriteLine(
            "| tails | p under 10% | p under 1% | stale | 95% intervals cover | median error against a refit |"
                + "\n|---|---|---|---|---|---|"
        );
        foreach (bool isHeavy in args.Contains("normal") ? [false] : (bool[])[true, false])
        {
            Result[] results =
            [
                .. Enumerable
                    .Range(1, tables)
                    .Select(seed => Follow(model, new FactorTable(categories, Fitted + Tracked, isHeavy, seed))),
            ];
            TrackerReport[] reports = [.. results.SelectMany(result => result.Reports)];
            double[] errors = [.. results.SelectMany(result => result.Errors).Order()];
            double ShareOf(Func<TrackerReport, bool> holds) => reports.Count(holds) / (double)reports.Length;
            Console.WriteLine(
                $"| {(isHeavy ? "heavy" : "normal")} | {ShareOf(report => report.Score.PValue < 0.1):P1} "
                    + $"| {ShareOf(report => report.Score.PValue < 0.01):P2} "
                    + $"| {ShareOf(report => report.Stale):P2} | {results.Average(result => result.Coverage):P1} "
                    + $"| {errors[errors.Length / 2]:F2} sd |"
            );
        }
    }

    private static Result Follow(Model model, FactorTable table)
    {
        var options = new SampleOptions
        {
            Draws = 200,
            Chains = 1,
            Threads = 1,
        };
        using Posterior fit = model.Sample(table.UpTo(Fitted), options);
        Tracker tracker = fit.Track();
        TrackerReport[] reports = [.. table.Counts.Rows[Fitted..].Select(tracker.Observe)];
        double coverage = reports
            .Zip(table.Shares[Fitted..])
            .SelectMany(row => row.First.Filtered.Zip(row.Second))
            .Average(cell => cell.First.Lower <= cell.Second && cell.Second <= cell.First.Upper ? 1 : 0);

        using Posterior refit = model.Sample(table.UpTo(Fitted + Refitted), options);
        Dictionary<string, Estimate> exact = refit
            .States("level")
            .Summarize()
            .Estimates()
            .Where(cell => cell.Time == Fitted + Refitted)
            .ToDictionary(cell => cell.Name);
        (double Gap, double Sd)[] counted =
        [
            .. from cell in reports[Refitted - 1].Filtered.Zip(table.Counts.Rows[Fitted + Refitted - 1].Counts)
            where cell.Second > 0
            select (cell.First.Clr - exact[cell.First.Category].Mean, exact[cell.First.Category].Sd),
        ];

        // A fit's centre leaves out the categories that were never counted, and a tracker's does not.
        double shift = fit.Counts.Categories.Length < tracker.Categories.Length ? counted.Average(cell => cell.Gap) : 0;
        return new(reports, coverage, [.. counted.Select(cell => Math.Abs(cell.Gap - shift) / cell.Sd)]);
    }

    private sealed record Result(TrackerReport[] Reports, double Coverage, double[] Errors);
}
