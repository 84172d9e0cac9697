namespace Fenrir.Charts;

/// <summary>A log-ratio for each category under a heading: one effect, or the growth in one series.</summary>
/// <param name="Name">What it is, and whose.</param>
/// <param name="Intervals">The clearest come first.</param>
internal sealed record Comparison(string Name, Interval[] Intervals)
{
    /// <summary>The effects, from the clearest.</summary>
    public static Comparison[] OfEffects(FitView fit, IEnumerable<Effect> effects) =>
        Array.ConvertAll(fit.Findings.Of(effects), found => Of(NameOf(fit, found.Effect), found.Cells));

    public static Comparison[] OfGrowth(FitView fit, TimeStep per, params IEnumerable<string> series) =>
        Array.ConvertAll(fit.Findings.Growth(per, series), found =>
            Of(
                fit.HasOneSeries ? Words.At(found.Time) : $"in {Words.List(found.Series)} {Words.At(found.Time)}",
                found.Cells
            )
        );

    public static string NameOf(FitView fit, Effect effect)
    {
        string name = fit.HasOneSeries ? effect.Name : effect.ToString();

        // A heading has room for whose it is or for its time, and the first tells it from its neighbours.
        return effect.Start is { } start && name == effect.Name ? $"{name}, from {start}" : name;
    }

    private static Comparison Of(string name, Estimate[] cells) => new(name, Array.ConvertAll(cells, Interval.Of));
}
