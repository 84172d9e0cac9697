namespace Fenrir;

/// <summary>One forecast of a series.</summary>
/// <param name="Origin">The fit that it follows, where series are fitted apart.</param>
/// <param name="Series">The place of its series.</param>
/// <param name="LastSeen">What the baseline carries forward.</param>
/// <param name="Next">The first samples of the series that it has not seen.</param>
/// <param name="Scored">The samples a horizon on.</param>
internal sealed record PlannedForecast(int Origin, int Series, CountRow LastSeen, CountRow[] Next, CountRow[] Scored)
{
    public TimePoint Time => Next[0].Occasion.Time;
}

/// <summary>Which samples of a table are fitted, and which are forecast. It is the same for any model.</summary>
internal sealed class ScoringPlan
{
    private readonly ScoringOptions options;
    private readonly TimePoint lastEarly;

    /// <summary>For each series, its sets of replicates in order of time.</summary>
    private readonly CountRow[][][] series;

    /// <summary>For each series, what the baseline carries forward from each of those times.</summary>
    private readonly CountRow[][] carried;

    public ScoringPlan(Design design, ScoringOptions options)
    {
        this.options = options;
        CountRow[] samples = design.Observed;
        lastEarly = samples
            .Select(row => row.Occasion.Time)
            .OrderBy(time => time.Value)
            .ElementAt((int)Math.Ceiling(options.TrainingShare / 2 * samples.Length) - 1);
        series = [.. samples.GroupBy(row => row.Occasion.Series).Select(SetsOfReplicates)];
        carried = Array.ConvertAll(series, times => CarryForward.FillUnasked(times.Select(set => set[^1])).ToArray());
        Forecasts = [.. Enumerable.Range(0, options.Fits).SelectMany(ForecastsFrom)];
        if (Forecasts.Length == 0)
        {
            throw new InputException(
                $"No series has a sample {Wording.Count(options.Horizon, "time")} after its training part. "
                    + "Lower the training share or the horizon."
            );
        }
    }

    /// <summary>By origin, then series, then time.</summary>
    public PlannedForecast[] Forecasts { get; }

    public IEnumerable<CountRow> TrainingRows(int origin) =>
        series.SelectMany(times => times[..TrainingTimes(times, origin)]).SelectMany(set => set);

    /// <summary>Whether under half of the training share of the samples lie before a time.</summary>
    public bool IsEarly(TimePoint time) => time <= lastEarly;

    /// <summary>
    /// The forecasts in order of time, in a group for each fit. Those that are early have a group of their own, so that
    /// the others need not do with the little that comes before them.
    /// </summary>
    public PlannedForecast[][] InOrderOfTime()
    {
        PlannedForecast[] sorted = [.. Forecasts.OrderBy(forecast => forecast.Time.Value)];
        PlannedForecast[] early = [.. sorted.TakeWhile(forecast => IsEarly(forecast.Time))];
        PlannedForecast[] rest = sorted[early.Length..];
        int groupSize = Math.Max(1, (rest.Length + options.Fits - 1) / options.Fits);
        return [.. rest.Chunk(groupSize).Prepend(early).Where(group => group.Length > 0)];
    }

    /// <summary>An origin's baseline, fitted to the training samples that lie a horizon apart.</summary>
    public CarryForward FitBaseline(int origin, CancellationToken cancellation)
    {
        var pairs = new List<(CountRow Before, CountRow After)>();
        foreach ((int index, CountRow[][] times) in series.Index())
        {
            for (int later = options.Horizon; later < TrainingTimes(times, origin); later++)
            {
                pairs.Add((carried[index][later - options.Horizon], times[later][0]));
            }
        }

        return new CarryForward(pairs, cancellation);
    }

    private static CountRow[][] SetsOfReplicates(IEnumerable<CountRow> rows) =>
        [.. rows.GroupBy(row => row.Occasion.Time).Select(set => set.ToArray())];

    /// <summary>How many of a series' times lie before an origin.</summary>
    private int TrainingTimes(CountRow[][] times, int origin)
    {
        double share = options.TrainingShare + ((1 - options.TrainingShare) * origin / options.Fits);
        return Math.Min(times.Length, (int)Math.Ceiling(times.Length * share));
    }

    private IEnumerable<PlannedForecast> ForecastsFrom(int origin)
    {
        foreach ((int index, CountRow[][] times) in series.Index())
        {
            int end = Math.Min(TrainingTimes(times, origin + 1), times.Length - options.Horizon + 1);
            for (int next = TrainingTimes(times, origin); next < end; next++)
            {
                yield return new(
                    origin,
                    index,
                    carried[index][next - 1],
                    times[next],
                    times[next + options.Horizon - 1]
                );
            }
        }
    }
}
