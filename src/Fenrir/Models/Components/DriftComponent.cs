namespace Fenrir;

/// <summary>
/// A constant slope: a regression on the steps since the series began, or if shared since its origin.
/// </summary>
internal sealed class DriftComponent(string name, string? origin) : Component(name)
{
    /// <summary>The origin of a shared drift that counts from each series' own first time.</summary>
    public const string EachSeries = "each series";

    private SeriesClock? sharedClock;

    /// <summary>
    /// The time at which a shared drift adds nothing, or <see cref="EachSeries"/>. Null until it is settled.
    /// </summary>
    public string? Origin { get; private set; } = origin is null or EachSeries ? origin : CheckedTime(origin);

    internal override string[] StateNames => [Name];

    internal override bool IsEffect => true;

    internal override int? SlopeState => 0;

    internal override double[] UsualInitialVariances => [Defaults.InitialSlopeVariance];

    internal override void Observe(in Moment at, Span<double> f) =>
        f[0] = (sharedClock?.Position(at.Time) ?? at.Position) - 1;

    private protected override Component FitTo(Resolution context)
    {
        if (Origin == EachSeries || (Sharing is null && Origin is null))
        {
            return this;
        }

        if (Sharing is null)
        {
            throw new InputException($"'{Name}' has an origin, which is only for a shared drift. Leave it out.");
        }

        var copy = (DriftComponent)Copy();
        copy.Origin ??= context.Counts?.Rows.Min(row => row.Occasion.Time).ToString();
        copy.sharedClock = copy.Origin is { } time ? new SeriesClock(time, context.Step, monthEnds: false) : null;
        return copy;
    }

    private protected override string Detail() =>
        Origin == EachSeries ? " (constant slope from each series' start)" : " (constant slope)";

    private static string CheckedTime(string origin)
    {
        try
        {
            return TimePoint.Parse(origin).ToString();
        }
        catch (InputException refusal)
        {
            throw new InputException($"The origin '{origin}' is neither a time nor \"{EachSeries}\".", refusal);
        }
    }
}
