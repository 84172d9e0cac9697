namespace Fenrir;

/// <summary>
/// The factor model's filter for all series of a table at once, where they share states, so that each sample tells
/// every series something. It goes on from a fit of the table's earlier samples, in order of time.
/// </summary>
internal sealed class PooledFactorFilter : IForecaster, IForecast
{
    private readonly Design design;
    private readonly SeriesStack stack;
    private readonly SampleAssimilator reader;

    private readonly Dictionary<string, PendingJump> jumps;
    private PendingJump lastScored;

    /// <param name="design">The whole table.</param>
    /// <param name="fit">A fit of its rows up to some time.</param>
    /// <param name="plan">That fit's.</param>
    /// <param name="cancellation">Stops the work.</param>
    public PooledFactorFilter(Design design, FitRecord fit, FactorPlan plan, CancellationToken cancellation)
    {
        this.design = design;
        var all = UncountedStart.Of(fit.Design);
        TrackedFactors model = FactorAverage.Of(fit, plan, all);
        stack = new(design, fit.Design, model.Directions, model.Width);
        reader = new(model, stack.Belief.States);
        jumps = design.Counts.Series.ToDictionary(series => series, _ => new PendingJump(model.Width));
        lastScored = jumps.Values.First();

        var drawn = new DrawnBeliefs(fit, model, all, stack.FittedSchedule, stack.FittedPoints, cancellation);
        stack.Start(
            series => drawn.WriteTogether(stack.Belief, series),
            (state, place) => model.WritePriorVariances(state, stack.Belief.Own(place, place)),
            cancellation
        );
    }

    public IForecast Of(string series, TimePoint time) => this;

    public double LogProbability(CountRow sample)
    {
        Carry(sample.Occasion);
        lastScored = jumps[sample.Occasion.Series];
        return reader.LogProbability(sample, stack.Belief, lastScored);
    }

    public void DrawShares(ref RandomSource random, Span<double> shares) =>
        reader.DrawShares(ref random, lastScored, shares);

    public void Take(CountRow sample)
    {
        PendingJump jump = jumps[sample.Occasion.Series];
        Carry(sample.Occasion);
        reader.Sample.Set(sample.Counts.AsSpan(), sample.Total, sample.Unasked.AsSpan());
        reader.Weigh(jump);
        reader.Absorb(jump, stack.Belief, jump);
        stack.Close(sample.Occasion.Series, sample.Occasion.Time);
    }

    private void Carry(Occasion at)
    {
        StateMotion motion = reader.Forecast.Motion;
        motion.Begin(
            stack.PlacesOf(at.Series),
            at.Series,
            at.Time,
            design.Clocks[at.Series].Position(at.Time),
            at.Covariates
        );
        foreach ((int first, StateSpace space, Passage passage) in stack.Open(at.Series, at.Time))
        {
            motion.Add(space, first, passage);
        }

        reader.Forecast.Carry(stack.Belief);
    }
}
