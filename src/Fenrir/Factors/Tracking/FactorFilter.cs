namespace Fenrir;

/// <summary>The assumed-density filter of the factor model: docs/factor-model.md, "Tracking".</summary>
internal sealed class FactorFilter : IFilter, IForecast
{
    private readonly FrozenFactorFilter start;
    private readonly SampleAssimilator reader;
    private readonly ProportionIntervals spread;

    /// <summary>Null where the forecasts must be the model's own, so that adapting hides none of its faults.</summary>
    private readonly FactorMonitor? watch;
    private FactorFilterState present;
    private FactorFilterState pending;

    public FactorFilter(FrozenFactorFilter start, bool adapts)
    {
        this.start = start;
        present = start.State.Copy();
        pending = start.State.Copy();
        reader = new(start.Model.Factors, start.Model.Own.States);
        spread = new(reader.Forecast);
        watch = adapts ? new(reader) : null;
    }

    public FilterState Present
    {
        get => present;
        set => present = (FactorFilterState)value;
    }

    public FilterState Pending => pending;

    /// <summary>That of the last sample that had counts, before it was calibrated.</summary>
    public RawScore LastScore { get; private set; }

    public void Commit() => (present, pending) = (pending, present);

    public IFrozenFilter Freeze() => start with { State = present.Copy() };

    public void Describe(FilterState state, TimePoint time, Covariates covariates, Span<CategoryEstimate> target)
    {
        FactorFilterState from = state == present ? present : pending;
        Carry(from, time, covariates);
        for (int d = 0; d < from.Watches.Length; d++)
        {
            reader.Forecast.Slack[d] += from.Watches[d].Excess.Shown;
        }

        spread.Describe(from.Jump, target);
    }

    public double LogProbability(CountRow sample)
    {
        Carry(present, sample.Occasion.Time, sample.Occasion.Covariates);
        return reader.LogProbability(sample, present.Belief, present.Jump);
    }

    public void DrawShares(ref RandomSource random, Span<double> shares) =>
        reader.DrawShares(ref random, present.Jump, shares);

    [MethodImpl(Jit.Hot)]
    public SampleScore WorkIn(
        TimePoint time,
        ReadOnlySpan<long> counts,
        double total,
        Covariates covariates,
        ReadOnlySpan<int> unasked
    )
    {
        Passage passage = Carry(present, time, covariates);
        reader.Sample.Set(counts, total, unasked);
        Span<CategoryMonitor> watches = pending.Watches;
        present.Watches.CopyTo(watches);
        foreach (ref CategoryMonitor own in watches)
        {
            own.Wait(passage.Steps);
        }

        SampleScore score = SampleScore.OfNoCounts;
        pending.Calibration = present.Calibration;
        if (total > 0)
        {
            (LastScore, double logProbability) = reader.Weigh(present.Jump);

            // Where few samples are possible, one may be likelier than all the others together.
            bool isLikeliest = logProbability > Math.Log(0.5);
            score = new(isLikeliest ? 1 : present.Calibration.PValueOf(LastScore), logProbability);
            pending.Calibration = present.Calibration.After(LastScore);
            watch?.Follow(watches, passage.Steps);
        }

        reader.Absorb(present.Jump, pending.Belief, pending.Jump);
        pending.Belief.CentreMeans(counts.Length);
        pending.Place(passage.Clock, time, covariates);
        return score;
    }

    [MethodImpl(Jit.Hot)]
    private Passage Carry(FactorFilterState state, TimePoint time, Covariates covariates)
    {
        SignalForecast forecast = reader.Forecast;
        var passage = Passage.From(state, time, start.Space.Model.Step!);
        forecast.Motion.Begin(start.Model.Places, state.Series, time, passage.End, covariates);
        forecast.Motion.Add(start.Model.Own, 0, passage);
        forecast.Carry(state.Belief);
        Span<double> slack = forecast.Slack;
        for (int d = 0; d < state.Watches.Length; d++)
        {
            slack[d] = state.Watches[d].SlackAfter(passage.Steps);
        }

        return passage;
    }
}
