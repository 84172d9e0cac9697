namespace Fenrir;

/// <summary>
/// Finds a season or a slope that a table clearly shows, from its commonest categories alone and before any fit:
/// docs/models.md, "The default model".
/// </summary>
/// <param name="Season">Null if it shows none.</param>
/// <param name="Trend">Null unless it shows a slope, beyond that season.</param>
internal sealed record ClearTerms(Component? Season, Component? Trend)
{
    private const int MostCategories = 24;
    private const int MostSamples = 3000;
    private const int MostHarmonics = 3;

    /// <summary>
    /// The mean Bayes factor over categories and candidates that is clear. However they depend on each other, chance
    /// gives so much at most once in this many tables.
    /// </summary>
    private const double ClearOdds = 30;

    /// <summary>
    /// A term must also be worth its cost: the nats by which it improves the forecast of a typical count.
    /// </summary>
    private const double LeastGain = 0.02;

    /// <summary>Every whole number of steps up to this is tried as a period.</summary>
    private const int LongestWholePeriod = 64;

    private static readonly TimeStep[] CalendarPeriods = ["1y", "7d", "1d"];

    /// <summary>A year, where plain numbers count years, weeks or days.</summary>
    private static readonly TimeStep[] NumberedPeriods = [1.0, 52.18, 365.25];

    public static ClearTerms In(Design design)
    {
        double[] positions = Array.ConvertAll(design.Observed, row => design.CommonClock.Position(row.Occasion.Time));
        double[] latest = SharesIn([
            .. design.Observed.GroupBy(row => row.Occasion.Series).Select(series => series.Last()),
        ]);
        int[] commonest =
        [
            .. SharesIn(design.Observed)
                .Zip(latest, Math.Max)
                .Index()
                .OrderByDescending(share => share.Item)
                .Take(MostCategories)
                .Select(share => share.Index),
        ];

        // A category that is large by the end matters to a forecast, however many others there are.
        OddsPath[] paths =
        [
            .. commonest
                .Select(d => new OddsPath(
                    [.. PointsOf(design, positions, d)],
                    Math.Max(latest[d], 1.0 / commonest.Length)
                ))
                .Where(path => path.Errors > 1),
        ];
        if (paths.Length == 0)
        {
            return new(null, null);
        }

        // A covariate that comes and goes is no season, and one that rises no slope.
        paths = Without(paths, [.. CovariateColumns(design)]);
        (Component? season, paths) = SeasonIn(paths, positions, design.Space.Model.Step!);
        (double damping, double[] ofSlope) = OddsPath
            .Dampings.Select(
                (own, i) => (Damping: own, Evidences: Array.ConvertAll(paths, path => path.EvidenceOfSlope(i)))
            )
            .MaxBy(slope => Gain(slope.Evidences));
        return new(season, IsClear(paths, ofSlope, OddsPath.Dampings.Length) ? Component.Trend(damping) : null);
    }

    private static double[] SharesIn(CountRow[] rows)
    {
        double[] shares = new double[rows[0].Counts.Length];
        foreach (CountRow row in rows)
        {
            for (int d = 0; d < shares.Length; d++)
            {
                shares[d] += (double)row.Counts[d] / row.Total / rows.Length;
            }
        }

        return shares;
    }

    /// <summary>In a run of zeros the log-odds follow the depth alone, so only its ends are taken.</summary>
    private static IEnumerable<OddsPoint> PointsOf(Design design, double[] positions, int category)
    {
        CountRow[] rows = design.Observed;
        bool IsFlat(int t) =>
            t < 0 || t == rows.Length || rows[t].Counts[category] == 0 || rows[t].Counts[category] == rows[t].Total;
        int before = -1;
        for (int t = Math.Max(0, rows.Length - MostSamples); t < rows.Length; t++)
        {
            if (rows[t].Unasked.Contains(category) || (IsFlat(t - 1) && IsFlat(t) && IsFlat(t + 1)))
            {
                continue;
            }

            (double hits, double misses) = (
                rows[t].Counts[category] + 0.5,
                rows[t].Total - rows[t].Counts[category] + 0.5
            );
            // Odds against other categories are not comparable.
            bool goesOn =
                before == t - 1
                && before >= 0
                && rows[before].Occasion.Series == rows[t].Occasion.Series
                && rows[before].Unasked.SequenceEqual(rows[t].Unasked);
            yield return new(
                t,
                Math.Log(hits / misses),
                (1 / hits) + (1 / misses),
                goesOn ? positions[t] - positions[before] : double.NaN
            );
            before = t;
        }
    }

    private static IEnumerable<double[]> CovariateColumns(Design design) =>
        from part in design.Space.Parts
        where part.Component.IsEffect
        from state in Enumerable.Range(part.FirstState, part.States)
        select Enumerable.Range(0, design.Samples).Select(t => design.Schedule.ObservationAt(t)[state]).ToArray();

    private static OddsPath[] Without(OddsPath[] paths, double[][] columns) =>
        columns.Length == 0 ? paths : Array.ConvertAll(paths, path => new OddsRegression(path, columns).Residual());

    /// <summary>
    /// A regression picks the likeliest cycle, and the paths are then fitted again without it, to judge it.
    /// </summary>
    /// <returns>The season if it is clear, and the paths that are left.</returns>
    private static (Component?, OddsPath[]) SeasonIn(OddsPath[] paths, double[] positions, TimeStep step)
    {
        double span = positions.Max() - positions.Min() + 1;
        IEnumerable<TimeStep> whole = Enumerable
            .Range(3, LongestWholePeriod - 2)
            .Where(steps =>
                3 * steps <= span && (step.Unit != StepUnit.Months || steps * step.Size <= TimeStep.MostMonths)
            )
            .Select(steps => new TimeStep(steps * step.Size, step.Unit));
        TimeStep[] named =
        [
            .. (step.IsCalendar ? CalendarPeriods : NumberedPeriods).Where(period =>
                period.InSteps(step) >= 3 && 1.95 * period.InSteps(step) <= span
            ),
        ];

        // A period that stays within half a turn of a year or a week, over the whole table, is that one.
        TimeStep[] periods =
        [
            .. named,
            .. whole.Where(period =>
                named.All(known => span * Math.Abs((1 / period.InSteps(step)) - (1 / known.InSteps(step))) > 0.5)
            ),
        ];
        // A year, a week or a day is together as likely as all other periods.
        int Candidates(Cycle cycle) =>
            2 * MostHarmonics * (named.Contains(cycle.Period) ? named.Length : periods.Length - named.Length);
        Cycle? best = periods
            .SelectMany(period => CyclesOf(paths, positions, period, period.InSteps(step)))
            .MaxBy(cycle => Gain(cycle.Evidences) - Math.Log(Candidates(cycle)));
        if (best is null || !IsClear(paths, best.Evidences, Candidates(best)))
        {
            return (null, paths);
        }

        OddsPath[] left = Without(paths, Waves(positions, best.Steps, best.Harmonics));
        double[] evidences =
        [
            .. left.Zip(paths, (after, before) =>
                after.Evidence - before.Evidence - (best.Harmonics * Math.Log(1 + before.Errors))
            ),
        ];
        return IsClear(paths, evidences, Candidates(best))
            ? (Component.SeasonLasting(best.Period, best.Harmonics, variance: 0.0), left)
            : (null, paths);
    }

    private static IEnumerable<Cycle> CyclesOf(OddsPath[] paths, double[] positions, TimeStep period, double steps)
    {
        int most = (int)Math.Min(MostHarmonics, steps / 2);
        double[][] waves = Waves(positions, steps, most);
        OddsRegression[] fits = Array.ConvertAll(paths, path => new OddsRegression(path, waves));
        return Enumerable
            .Range(1, most)
            .Select(harmonics => new Cycle(
                period,
                steps,
                harmonics,
                Array.ConvertAll(fits, fit => fit.EvidenceOf(2 * harmonics))
            ));
    }

    private static double[][] Waves(double[] positions, double period, int harmonics) =>
        [
            .. from harmonic in Enumerable.Range(1, harmonics)
            from phase in (double[])[0, 0.5]
            select Array.ConvertAll(positions, position => double.CosPi((2 * harmonic * position / period) + phase)),
        ];

    /// <summary>The log evidence where each category has the term with even odds.</summary>
    private static double Gain(double[] evidences) => evidences.Sum(evidence => OddsPath.LogMean([0, evidence]));

    private static bool IsClear(OddsPath[] paths, double[] evidences, int candidates) =>
        OddsPath.LogMean(evidences) > Math.Log(ClearOdds * candidates)
        && paths.Zip(evidences, (path, evidence) => path.Weight * Math.Max(0, evidence) / path.Errors).Sum()
            > LeastGain;

    private sealed record Cycle(TimeStep Period, double Steps, int Harmonics, double[] Evidences);
}
