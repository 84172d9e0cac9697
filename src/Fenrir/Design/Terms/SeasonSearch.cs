namespace Fenrir;

/// <summary>
/// A regression picks the likeliest cycle, and the odds are then fitted again without it, to judge it.
/// </summary>
internal static class SeasonSearch
{
    private const int MostHarmonics = 3;
    private const int ShortestPeriod = 3;

    /// <summary>Every whole number of steps up to this is tried as a period.</summary>
    private const int LongestWholePeriod = 64;

    private static readonly TimeStep[] CalendarPeriods = ["1y", "7d", "1d"];

    /// <summary>A year, where plain numbers count years, weeks or days.</summary>
    private static readonly TimeStep[] NumberedPeriods = [1.0, 52.18, 365.25];

    /// <returns>The season if one is clear, and the odds that it leaves.</returns>
    public static (Component? Season, CommonOdds Left) In(CommonOdds odds, double[] positions, TimeStep step)
    {
        double span = positions.Max() - positions.Min() + 1;
        double[] times = [.. positions.Distinct().Order()];

        // A cycle must be seen to repeat, and a long gap shows none of its turns.
        double TurnsSeen(double period) =>
            (1 + times.Zip(times.Skip(1), (last, next) => Math.Min(next - last, period / 2)).Sum()) / period;
        TimeStep[] named =
        [
            .. (step.IsCalendar ? CalendarPeriods : NumberedPeriods).Where(period =>
                period.InSteps(step) >= ShortestPeriod && TurnsSeen(period.InSteps(step)) >= 1.95
            ),
        ];
        TimeStep[] whole =
        [
            .. from steps in Enumerable.Range(ShortestPeriod, LongestWholePeriod - ShortestPeriod + 1)
            where TurnsSeen(steps) >= 3 && (step.Unit != StepUnit.Months || steps * step.Size <= TimeStep.MostMonths)
            // One that stays within half a turn of a year or a week, over the whole table, is that one.
            where named.All(known => span * Math.Abs((1.0 / steps) - (1 / known.InSteps(step))) > 0.5)
            select new TimeStep(steps * step.Size, step.Unit),
        ];

        // The named periods are together as likely as all the others.
        IEnumerable<Cycle> cycles =
            from periods in new[] { named, whole }
            from period in periods
            from cycle in CyclesOf(odds, positions, period, step, candidates: 2 * MostHarmonics * periods.Length)
            select cycle;
        if (
            cycles.MaxBy(cycle => CommonOdds.Together(cycle.Evidences) - Math.Log(cycle.Candidates)) is not { } best
            || !odds.ClearlyShow(best.Evidences, best.Candidates)
        )
        {
            return (null, odds);
        }

        CommonOdds left = odds.Without(Waves(positions, best.Period.InSteps(step), best.Harmonics));
        double Gain(OddsPath after, OddsPath before) =>
            after.Evidence - before.Evidence - (best.Harmonics * Math.Log(1 + before.Errors));
        return odds.ClearlyShow([.. left.Paths.Zip(odds.Paths, Gain)], best.Candidates)
            ? (Component.SeasonLasting(best.Period, best.Harmonics, variance: 0.0), left)
            : (null, odds);
    }

    private static IEnumerable<Cycle> CyclesOf(
        CommonOdds odds,
        double[] positions,
        TimeStep period,
        TimeStep step,
        int candidates
    )
    {
        int most = (int)Math.Min(MostHarmonics, period.InSteps(step) / 2);
        double[][] waves = Waves(positions, period.InSteps(step), most);
        OddsRegression[] fits = Array.ConvertAll(odds.Paths, path => new OddsRegression(path, waves));
        return from harmonics in Enumerable.Range(1, most)
            select new Cycle(
                period,
                harmonics,
                candidates,
                Array.ConvertAll(fits, fit => fit.EvidenceOf(2 * harmonics))
            );
    }

    private static double[][] Waves(double[] positions, double period, int harmonics) =>
        [
            .. from harmonic in Enumerable.Range(1, harmonics)
            from phase in (double[])[0, 0.5]
            select Array.ConvertAll(positions, position => double.CosPi((2 * harmonic * position / period) + phase)),
        ];

    private sealed record Cycle(TimeStep Period, int Harmonics, int Candidates, double[] Evidences);
}
