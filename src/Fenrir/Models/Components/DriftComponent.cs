namespace Fenrir;

/// <summary>
/// A constant slope: a regression on the steps since the series began, or if shared since the table did.
/// </summary>
internal sealed class DriftComponent(string name) : Component(name)
{
    private SeriesClock? sharedClock;

    /// <summary>The time at which a shared drift adds nothing. Null for any other, or until it is settled.</summary>
    public TimePoint? Origin { get; private set; }

    internal override string[] StateNames => [Name];

    internal override bool IsEffect => true;

    internal override int? SlopeState => 0;

    private protected override double[] UsualInitialVariances => [Defaults.InitialSlopeVariance];

    public DriftComponent WithOrigin(TimePoint? origin)
    {
        var copy = (DriftComponent)Copy();
        copy.Origin = origin;
        return copy;
    }

    internal override void Observe(in Moment at, Span<double> f) =>
        f[0] = (sharedClock?.Position(at.Time) ?? at.Position) - 1;

    private protected override Component FitTo(Resolution context)
    {
        if (Sharing is null)
        {
            return Origin is null
                ? this
                : throw new InputException($"'{Name}' has an origin, which is only for a shared drift. Leave it out.");
        }

        DriftComponent copy = WithOrigin(Origin ?? context.Counts?.Rows.Min(row => row.Occasion.Time));
        copy.sharedClock = copy.Origin is { } origin ? new SeriesClock(origin, context.Step, monthEnds: false) : null;
        return copy;
    }

    private protected override string Detail() => " (constant slope)";
}
