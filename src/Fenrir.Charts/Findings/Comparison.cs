namespace Fenrir.Charts;

/// <summary>A log-ratio for each category: one effect, or the growth in one series.</summary>
/// <param name="Name">What it is, and whose.</param>
/// <param name="Intervals">The clearest come first.</param>
internal sealed record Comparison(string Name, Interval[] Intervals)
{
    /// <summary>The effects, from the clearest.</summary>
    public static Comparison[] OfEffects(FitView fit, IEnumerable<Effect> effects) =>
        [
            .. effects
                .Select(effect =>
                    Of(NameOf(fit, effect), effect.Draws.Summarize(fit.Cancellation).Estimates().Select(Interval.Of))
                )
                .OrderByDescending(effect => effect.Intervals[0].Clarity),
        ];

    /// <summary>The growth at the last time of each series. Those that share their slope are told once.</summary>
    public static Comparison[] OfGrowth(FitView fit, TimeStep per, string[] series)
    {
        Draws growth = fit.Posterior.Growth(per, fit.Coordinates);
        var latest = series.Select(name => (Series: name, Intervals: Read(fit.Rows(name)[^1]))).ToArray();

        // Only a shared slope gives two series the very same interval.
        return
        [
            .. latest
                .GroupBy(own => own.Intervals[0])
                .Select(alike => Of(Place([.. alike.Select(own => own.Series)]), alike.First().Intervals)),
        ];

        Interval[] Read(int row)
        {
            double[,] draws = growth.Row(row);
            return [.. growth.Columns.Select((name, column) => Interval.Of(name, Quantity.Column(draws, column)))];
        }

        string Place(string[] names)
        {
            TimePoint time = growth.Occasions[fit.Rows(names[0])[^1]].Time;
            return fit.HasOneSeries ? Words.At(time) : $"in {Words.List(names)} {Words.At(time)}";
        }
    }

    public static string NameOf(FitView fit, Effect effect)
    {
        string name = fit.HasOneSeries ? effect.Name : effect.ToString();

        // A heading has room for whose it is or for its time, and the first tells it from its neighbours.
        return effect.Start is { } start && name == effect.Name ? $"{name}, from {start}" : name;
    }

    private static Comparison Of(string name, IEnumerable<Interval> intervals) =>
        new(name, [.. intervals.OrderByDescending(interval => interval.Clarity)]);
}
