namespace Fenrir;

/// <summary>The assumed-density filter of the paper's model: docs/mathematics.md, "Tracking".</summary>
internal sealed class KroneckerFilter : IFilter, IForecast
{
    private readonly FrozenFilter start;
    private readonly SampleUpdate update;
    private readonly StateForecast ahead;
    private readonly CompositionSpread spread;

    /// <summary>Null where the forecasts must be the model's own, so that adapting hides none of its faults.</summary>
    private readonly VarianceInflation? inflation;

    private Belief present;
    private Belief pending;

    public KroneckerFilter(FrozenFilter start, bool adapts)
    {
        this.start = start;
        present = new Belief(start.State.Copy(), Unshared(start.Sigma));
        pending = new Belief(start.State.Copy(), Unshared(start.Sigma));
        update = new SampleUpdate(start.Space.Ratios);
        ahead = new StateForecast(start.Space, start.Parameters);
        spread = new CompositionSpread(start.Space.Categories);
        inflation = adapts ? new VarianceInflation(start.Space.Ratios) : null;
    }

    public FilterState Present
    {
        get => present.State;
        set => present = present with { State = (TrackerState)value };
    }

    public FilterState Pending => pending.State;

    public void Commit() => (present, pending) = (pending, present);

    public IFrozenFilter Freeze() => start with { Sigma = Unshared(present.Sigma), State = present.State.Copy() };

    public void Describe(FilterState state, TimePoint time, Covariates covariates, Span<CategoryEstimate> target)
    {
        Belief belief = state == present.State ? present : pending;
        ahead.MoveTo(belief.State, time, covariates);
        spread.Describe(ahead, belief.Sigma.Covariance, belief.State.Watches, target);
    }

    public double LogProbability(CountRow sample)
    {
        ahead.MoveTo(present.State, sample.Occasion.Time, sample.Occasion.Covariates);
        ahead.Hide(sample.Unasked.AsSpan());
        return sample.Total > 0 ? SolveAndScore(sample.Counts.AsSpan(), sample.Total).LogProbability : 0;
    }

    /// <summary>Draws shares from the Student t forecast that the last sample was scored against.</summary>
    public void DrawShares(ref RandomSource random, Span<double> shares)
    {
        int ratios = start.Space.Ratios;
        TrackedCovariance sigma = present.Sigma;
        double[] white = new double[ratios];
        Variates.Normal(ref random, white);
        double chiSquared = 2 * LogGammaSampler.NextGamma(ref random, sigma.Freedom / 2);
        double scale = Math.Sqrt(ahead.ForecastVariance * (sigma.Freedom - 2) / chiSquared);

        ahead.Signal.CopyTo(shares);
        shares[ratios] = 0;
        var logRatios = new MatrixSpan(shares, 1, ratios);
        Dense.Multiply(new MatrixSpan(white, 1, ratios), sigma.Root, logRatios, scale, add: true);
        Composition.Normalise(shares, shares);
    }

    [MethodImpl(Jit.Hot)]
    public SampleScore WorkIn(
        TimePoint time,
        ReadOnlySpan<long> counts,
        double total,
        Covariates covariates,
        ReadOnlySpan<int> unasked
    )
    {
        ahead.MoveTo(present.State, time, covariates);
        ahead.Hide(unasked);
        Span<CategoryMonitor> watches = pending.State.Watches;
        present.State.Watches.CopyTo(watches);
        foreach (ref CategoryMonitor watch in watches)
        {
            watch.Wait(ahead.Steps);
        }

        SampleScore score = SampleScore.OfNoCounts;
        ScoreCalibration calibration = present.State.Calibration;
        if (total > 0)
        {
            score = present.State.Calibration.Adjust(SolveAndScore(counts, total), out calibration);
            if (start.LearnsCovariance)
            {
                pending.Sigma.Learn(present.Sigma, update.Error, update.Variance, ahead.ForecastVariance);
            }

            Absorb(watches, counts, total);
        }
        else if (start.LearnsCovariance)
        {
            pending.Sigma.CopyFrom(present.Sigma);
        }

        pending.State.Calibration = calibration;
        ahead.WriteTo(pending.State, time, covariates);
        return score;
    }

    /// <summary>Solves a sample under the model's own spread, without any slack.</summary>
    private SampleScore SolveAndScore(ReadOnlySpan<long> counts, double total)
    {
        double q = ahead.ForecastVariance;
        update.Solve(new NormalForecast(ahead.Signal, q, present.Sigma.Precision), counts, total);
        return SampleScorer.Score(update, q, present.Sigma);
    }

    /// <summary>
    /// Moves the states by the solved sample. With slack, it is solved again under the wider forecast.
    /// </summary>
    private void Absorb(Span<CategoryMonitor> watches, ReadOnlySpan<long> counts, double total)
    {
        double information = update.Information;
        if (inflation?.Watch(watches, ahead, present.Sigma, counts, total) == true)
        {
            inflation.Follow(watches, ahead, present.Sigma, update, counts, total);
            ahead.Absorb(inflation.ModelError, information);
            ahead.ShiftSignal(inflation.Shift);
        }
        else
        {
            ahead.Absorb(update.Error, information);
        }

        inflation?.UseExcess(watches, ahead, update, information);
    }

    /// <summary>A fit's Σ never changes, so its trackers share it. One that is learned is copied.</summary>
    private TrackedCovariance Unshared(TrackedCovariance sigma) => start.LearnsCovariance ? sigma.Copy() : sigma;

    private readonly record struct Belief(TrackerState State, TrackedCovariance Sigma);
}
