namespace Fenrir;

/// <summary>The times at which some series are compared: those of their visits, or a grid if they share few.</summary>
internal static class StudyTimes
{
    /// <summary>Visits that several series share are kept up to so many, however few each series came to.</summary>
    private const int MostSparseVisits = 100;
    private const int LeastGridTimes = 20;
    private const double SecondsInDay = 86400;

    /// <summary>A mean delay of this fraction of a series' mean length hardly changes what depends on time.</summary>
    private const double MostStagger = 0.1;

    /// <summary>Whether the series begin so far apart that the table's clock is not their own.</summary>
    public static bool AreStaggered(CountTable counts)
    {
        (TimePoint First, TimePoint Last)[] series = SpansOf(counts);
        TimePoint first = series.Min(own => own.First);
        return series.Average(own => own.First - first) > MostStagger * series.Average(own => own.Last - own.First);
    }

    /// <summary>The times of each series' first and last sample that has counts.</summary>
    public static (TimePoint First, TimePoint Last)[] SpansOf(CountTable counts) =>
        [
            .. counts
                .Rows.Where(row => row.Total > 0)
                .GroupBy(row => row.Occasion.Series, row => row.Occasion.Time)
                .Select(times => (times.Min(), times.Max())),
        ];

    public static TimePoint[] Of(IEnumerable<Occasion> occasions)
    {
        (string Series, TimePoint Time)[] visits = [.. occasions.Select(at => (at.Series, at.Time)).Distinct()];
        TimePoint[] times = [.. visits.Select(visit => visit.Time).Distinct().Order()];
        int longest = visits.CountBy(visit => visit.Series).Max(series => series.Value);
        bool areShared =
            times.Length <= 2 * longest || (visits.Length >= 2 * times.Length && times.Length <= MostSparseVisits);
        return areShared ? times : Grid(times, Math.Max(LeastGridTimes, longest));
    }

    /// <summary>The first and last time, and between them about so many at a round spacing.</summary>
    private static TimePoint[] Grid(TimePoint[] times, int count)
    {
        (TimePoint first, TimePoint last) = (times[0], times[^1]);
        double unit = first.IsCalendar ? SecondsInDay : 1;
        bool areWhole = Array.TrueForAll(times, time => double.IsInteger(time.Value / unit));
        double spacing = unit * Math.Max(areWhole ? 1 : 0, RoundedDown((last - first) / unit / count));
        var step = new TimeStep(spacing, first.IsCalendar ? StepUnit.Seconds : StepUnit.Number);
        TimePoint origin = first.IsCalendar ? first : spacing * Math.Floor(first.Value / spacing);
        var clock = new SeriesClock(origin, step, monthEnds: false);
        IEnumerable<TimePoint> between = Enumerable
            .Range(2, (int)clock.Position(last) - 1)
            .Select(position => clock.TimeAt(position));
        return [first, .. between.Where(time => time > first && time < last), last];
    }

    /// <summary>To 1, 2 or 5 times a power of ten.</summary>
    private static double RoundedDown(double value)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(value)));
        return power
            * (
                value >= 5 * power ? 5
                : value >= 2 * power ? 2
                : 1
            );
    }
}
