namespace Fenrir;

/// <summary>
/// The step of a model that names none: the median gap between visits, in months where they fall on whole months.
/// </summary>
internal static class DefaultStep
{
    /// <summary>Samples are one visit if they span under this share of the usual gap to the next.</summary>
    private const double LongestVisit = 0.1;

    /// <summary>
    /// With more samples than this on average, a burst is a study of its own and not a set of replicates.
    /// </summary>
    private const int MostInVisit = 12;

    /// <summary>Under this share of that gap, samples are replicates even if there are few visits.</summary>
    private const double BriefVisit = 0.02;

    /// <summary>Fewer bursts than this are no routine.</summary>
    private const int LeastVisits = 3;

    /// <summary>The quantile of the bursts' lengths that is judged, since a few replicates are always late.</summary>
    private const double MostBursts = 0.9;

    /// <summary>Visits are looked for only where the sorted gaps jump by this factor.</summary>
    private const double LeastJump = 4;

    public static TimeStep For(CountTable counts)
    {
        // Two weeks or months are never one visit, however long the gap between seasons.
        TimePoint[][] series = [.. counts.TimesBySeries()];
        TimePoint[][] visits = series[0][0].Kind.IsPeriod() ? series : Visits(series);
        TimePoint first = visits[0][0];
        double[] gaps = [.. visits.SelectMany(Gaps)];
        if (gaps.Length == 0)
        {
            return first.Kind switch
            {
                TimeKind.Number => (TimeStep)1.0,
                TimeKind.Quarter => (TimeStep)"3mo",
                TimeKind.Month => (TimeStep)"1mo",
                TimeKind.IsoWeek or TimeKind.EpiWeek => (TimeStep)"1w",
                _ => (TimeStep)"1d",
            };
        }

        // Four weeks may be exactly February.
        if (first.IsCalendar && !first.Kind.IsWeek() && visits.All(times => SeriesClock.MonthsOf(times) is not null))
        {
            double[] months =
            [
                .. visits.SelectMany(times => Differences(SeriesClock.MonthsOf(times)!)).Where(gap => gap > 0),
            ];
            if (months.Length > 0)
            {
                return new TimeStep(Median(months), StepUnit.Months);
            }
        }

        // Eleven digits drop the rounding that subtracting two times leaves.
        return new TimeStep(
            SeriesClock.Tidy(Median(gaps), "G11"),
            first.IsCalendar ? StepUnit.Seconds : StepUnit.Number
        );
    }

    /// <summary>
    /// Each series' times without near-replicates, whose short gaps say nothing of the pace of the study.
    /// </summary>
    private static TimePoint[][] Visits(TimePoint[][] series)
    {
        double[] gaps = [.. series.SelectMany(Gaps).Order()];
        for (int firstLong = 1; firstLong < gaps.Length; firstLong++)
        {
            double longestShort = gaps[firstLong - 1];
            if (gaps[firstLong] >= LeastJump * longestShort)
            {
                List<TimePoint>[][] bursts = Array.ConvertAll(series, times => Bursts(times, longestShort));
                if (AreVisits(bursts, usualGap: Median(gaps[firstLong..])))
                {
                    return Array.ConvertAll(bursts, own => Array.ConvertAll(own, burst => burst[0]));
                }
            }
        }

        return series;
    }

    private static bool AreVisits(List<TimePoint>[][] bySeries, double usualGap)
    {
        List<TimePoint>[][] repeated = Array.FindAll(bySeries, own => own is not [[_]]);
        List<TimePoint>[] bursts = [.. repeated.SelectMany(own => own)];
        double longest =
            bursts
                .Select(burst => burst[^1].Value - burst[0].Value)
                .Order()
                .ElementAt((int)(MostBursts * bursts.Length)) / usualGap;
        bool InMostSeries(Func<List<TimePoint>[], bool> holds) => 2 * repeated.Count(holds) > repeated.Length;

        // A run of samples and a late follow-up also make bursts. Visits are at least as many as their replicates, or
        // are replicated again and again within moments.
        bool areMany = InMostSeries(own => own.Length >= Math.Max(LeastVisits, own.Max(burst => burst.Count)));
        bool areBrief = longest <= BriefVisit && InMostSeries(own => own.Count(burst => burst.Count > 1) > 1);

        // A few close pairs do not move the median.
        double meanSize = bursts.Average(burst => burst.Count);
        return meanSize is >= 1.5 and <= MostInVisit && longest <= LongestVisit && (areMany || areBrief);
    }

    private static List<TimePoint>[] Bursts(TimePoint[] times, double longestGap)
    {
        List<List<TimePoint>> bursts =
        [
            [times[0]],
        ];
        for (int i = 1; i < times.Length; i++)
        {
            if (times[i].Value - times[i - 1].Value > longestGap)
            {
                bursts.Add([]);
            }

            bursts[^1].Add(times[i]);
        }

        return [.. bursts];
    }

    private static IEnumerable<double> Gaps(TimePoint[] times) =>
        Differences(Array.ConvertAll(times, time => time.Value));

    private static IEnumerable<double> Differences(double[] values) =>
        values.Zip(values.Skip(1), (before, after) => after - before);

    /// <summary>The lower of two middle values, so that it is a gap that occurs.</summary>
    private static double Median(double[] values) => values.Order().ElementAt((values.Length - 1) / 2);
}
