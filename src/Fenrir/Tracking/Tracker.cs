namespace Fenrir;

/// <summary>
/// Follows one series a sample at a time, in constant memory, by an assumed-density filter. It is the library's one
/// mutable type: use it from one thread at a time. A refused sample leaves it as it was. The span methods do not allocate.
/// </summary>
public sealed class Tracker
{
    private readonly StateSpace space;
    private readonly double[] parameters;
    private readonly TrackedCovariance sigma;
    private readonly bool learnsCovariance;
    private readonly TrackerState state;
    private readonly SampleUpdate update;
    private readonly StateForecast ahead;
    private readonly CompositionSpread spread;

    internal Tracker(TrackerSnapshot start)
    {
        space = start.Space;
        parameters = start.Parameters;
        learnsCovariance = start.LearnsCovariance;
        Series = start.Series;
        state = start.State.Copy();
        sigma = learnsCovariance ? start.Sigma.Copy() : start.Sigma;
        update = new SampleUpdate(space.Ratios);
        ahead = new StateForecast(space, parameters, Series);
        spread = new CompositionSpread(space.Categories);
    }

    /// <summary>The series that it follows.</summary>
    public string Series { get; }

    /// <summary>The categories, in the order of counts and results.</summary>
    public ImmutableArray<string> Categories => space.Categories;

    internal TrackedCovariance Sigma => sigma;

    /// <summary>Takes a sample, and reports the composition now and one step on. The row's own series name is not read.</summary>
    public TrackerReport Observe(CountRow sample)
    {
        ArgumentNullException.ThrowIfNull(sample);
        Occasion at = sample.Occasion;
        SeriesClock clock = ahead.ClockOf(state, at.Time);
        double position = clock.Position(at.Time);
        TimePoint nextTime = clock.TimeAt(position + 1);
        SampleScore score = Update(at.Time, sample.Counts.AsSpan(), at.Covariates);
        bool goesOn = space.Model.Matrices.For(Series) is not { Length: > 1 } steps || position < steps.Length;
        return new TrackerReport(
            new Occasion(at.Time, Series, at.Covariates),
            score,
            Current(),
            nextTime,
            goesOn ? Predict(nextTime) : []
        );
    }

    /// <summary>The composition at the last sample's time.</summary>
    public ImmutableArray<CategoryEstimate> Current()
    {
        var estimates = new CategoryEstimate[Categories.Length];
        Current(estimates);
        return [.. estimates];
    }

    /// <summary>The composition forecast for a time. Covariates that are left out keep their last values.</summary>
    public ImmutableArray<CategoryEstimate> Predict(TimePoint time, Covariates? covariates = null)
    {
        var estimates = new CategoryEstimate[Categories.Length];
        Predict(time, covariates ?? state.Covariates, estimates);
        return [.. estimates];
    }

    /// <summary>Takes a sample at the last one's time or later. One with no counts only moves the time on.</summary>
    [MethodImpl(Jit.Hot)]
    public SampleScore Update(TimePoint time, ReadOnlySpan<long> counts, Covariates? covariates = null)
    {
        SampleScore score = Assess(time, counts, covariates ??= Covariates.None, out bool observed);
        if (observed)
        {
            ahead.Absorb(update.Error, update.Information);
            if (learnsCovariance)
            {
                sigma.Learn(update.Error, update.Variance, ahead.ForecastVariance);
            }
        }

        ahead.Commit(state, time, covariates);
        return score;
    }

    /// <summary>Writes the composition at the last sample's time, one entry for each category.</summary>
    public void Current(Span<CategoryEstimate> target) =>
        Predict(
            state.Clock is null
                ? throw new InvalidOperationException("The tracker has had no sample yet. Give it one, or use Predict.")
                : state.Time,
            state.Covariates,
            target
        );

    /// <summary>Writes the composition forecast for a time, one entry for each category.</summary>
    public void Predict(TimePoint time, Covariates covariates, Span<CategoryEstimate> target)
    {
        CheckLength(target.Length, "places for results");
        ahead.MoveTo(state, time, covariates);
        spread.Describe(ahead.Signal, ahead.SignalVariance, sigma.Covariance, target);
    }

    /// <summary>A copy of everything it knows, to resume from later or elsewhere.</summary>
    public TrackerSnapshot Snapshot() =>
        new(space, parameters, learnsCovariance ? sigma.Copy() : sigma, learnsCovariance, Series, state.Copy());

    /// <inheritdoc/>
    public override string ToString() =>
        $"tracker of series '{Series}', {(state.Clock is null ? "before its first sample" : $"at {state.Time}")}";

    /// <summary>A tracker whose forecasts are the fitted model's own.</summary>
    internal static Tracker ForScoring(TrackerSnapshot start) => new(start);

    /// <summary>Scores a sample without taking it.</summary>
    internal SampleScore Assess(CountRow sample) =>
        Assess(sample.Occasion.Time, sample.Counts.AsSpan(), sample.Occasion.Covariates, out _);

    /// <summary>Draws shares from the Student t forecast that the last sample was assessed against.</summary>
    internal void DrawAssessedShares(ref RandomSource random, Span<double> shares)
    {
        int ratios = space.Ratios;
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
    private SampleScore Assess(TimePoint time, ReadOnlySpan<long> counts, Covariates covariates, out bool observed)
    {
        CheckLength(counts.Length, "counts");
        double total = 0;
        for (int d = 0; d < counts.Length; d++)
        {
            total += counts[d] is >= 0 and <= CountRow.LargestTotal ? counts[d] : throw BadCount(counts[d], d, time);
        }

        ahead.MoveTo(state, time, covariates);
        observed = total > 0;
        return observed
            ? update.Solve(ahead.Signal, ahead.ForecastVariance, sigma, counts, total)
            : new SampleScore(1, 0);
    }

    private InputException BadCount(long count, int category, TimePoint time) =>
        new(
            $"The count of '{Categories[category]}' in {new Occasion(time, Series)} is {Wording.Show(count, "F0")}. Counts must be from 0 to 2^53."
        );

    private void CheckLength(int length, string what)
    {
        if (length != Categories.Length)
        {
            throw new InputException(
                $"There are {length} {what}, but the tracker has {Categories.Length} categories: {Wording.List(Categories)}. Give one for each."
            );
        }
    }
}
