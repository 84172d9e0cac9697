namespace Fenrir;

/// <summary>
/// Follows one series a sample at a time, in constant memory, by an assumed-density filter. It is the library's one
/// mutable type: use it from one thread at a time. A refused sample leaves it as it was. The span methods do not
/// allocate.
/// </summary>
public sealed class Tracker
{
    private readonly StateSpace space;
    private readonly double[] parameters;
    private readonly bool learnsCovariance;
    private readonly SampleUpdate update;
    private readonly StateForecast ahead;
    private readonly CompositionSpread spread;
    private readonly CovariateSlots slotsAhead;

    /// <summary>Null where the forecasts must be the model's own.</summary>
    private readonly Adaptation? adaptation;

    private readonly RowMatcher matcher;
    private readonly GapLimit gapLimit;
    private Belief present;

    /// <summary>Where a sample is worked in. It changes places with the present once nothing more can fail.</summary>
    private Belief pending;

    internal Tracker(TrackerSnapshot start, bool adapts = true)
    {
        space = start.Space;
        parameters = start.Parameters;
        learnsCovariance = start.LearnsCovariance;
        Series = start.Series;
        RegressionComponent[] regressions = [.. space.Model.Components.OfType<RegressionComponent>()];
        CovariateNames = [.. regressions.Select(part => part.Name)];
        CovariateSlots NewSlots() => new(CovariateNames, Array.ConvertAll(regressions, part => part.Levels));

        slotsAhead = NewSlots();
        present = new Belief(start.State.Copy(), Unshared(start.Sigma), NewSlots());
        pending = new Belief(start.State.Copy(), Unshared(start.Sigma), NewSlots());
        update = new SampleUpdate(space.Ratios);
        ahead = new StateForecast(space, parameters, Series);
        spread = new CompositionSpread(space.Categories);
        matcher = new RowMatcher(Series, space.Categories);
        gapLimit = new GapLimit(space.Model.Step!, applies: adapts);
        adaptation = adapts ? new Adaptation(space.Ratios) : null;
    }

    /// <summary>The series that it follows.</summary>
    public string Series { get; }

    /// <summary>The categories, in the order of counts and results.</summary>
    public ImmutableArray<string> Categories => space.Categories;

    /// <summary>
    /// The covariates that its regressions read, in the order that <see cref="UpdateWith"/> takes them.
    /// </summary>
    public ImmutableArray<string> CovariateNames { get; }

    /// <summary>
    /// Whether a refit is due, because some category has lately moved in a way that the model does not allow. Meanwhile
    /// the tracker follows that category by its recent counts, with wider intervals. Reading it does not allocate.
    /// </summary>
    public bool Stale => present.State.IsStale;

    /// <summary>
    /// A sample that comes later than this after the last is refused, since a mistyped year would shut out all that
    /// follow. By default it is 50 steps, or if that is longer, 360 days for dates and the series' length for numbers.
    /// </summary>
    public TimeStep? LongestGap
    {
        get => gapLimit.Given;
        set => gapLimit.Given = value;
    }

    /// <summary>The categories that make the tracker <see cref="Stale"/>.</summary>
    public ImmutableArray<string> StaleCategories() =>
        [.. Categories.Where((_, d) => present.State.Watches[d].IsLoose)];

    /// <summary>
    /// Takes a sample, and reports the composition now and one step on. A row of a table is matched to the categories
    /// by name, and any other by place. A row that names another series is refused.
    /// </summary>
    public TrackerReport Observe(CountRow sample)
    {
        ArgumentNullException.ThrowIfNull(sample);
        sample = matcher.Match(sample);
        Occasion at = sample.Occasion;
        SampleScore score = WorkIn(at.Time, sample.Counts.AsSpan(), at.Covariates, sample.Unasked.AsSpan());

        SeriesClock clock = pending.State.Clock!.Value;
        double position = clock.Position(at.Time);
        TimePoint nextTime = clock.TimeAt(position + 1);
        bool matricesRunOut = space.Model.Matrices.For(Series) is { Length: > 1 } steps && position >= steps.Length;
        var report = new TrackerReport(
            new Occasion(at.Time, Series, at.Covariates),
            score,
            Describe(pending, at.Time, at.Covariates),
            nextTime,
            matricesRunOut ? [] : Describe(pending, nextTime, at.Covariates),
            pending.State.IsStale
        );
        Commit();
        return report;
    }

    /// <summary>The composition at the last sample's time.</summary>
    public ImmutableArray<CategoryEstimate> Current() => Describe(present, LastTime(), present.State.Covariates);

    /// <summary>The composition forecast for a time. Covariates that are left out keep their last values.</summary>
    public ImmutableArray<CategoryEstimate> Predict(TimePoint time, Covariates? covariates = null) =>
        Describe(present, time, covariates ?? present.State.Covariates);

    /// <summary>Takes a sample at the last one's time or later. One with no counts only moves the time on.</summary>
    [MethodImpl(Jit.Hot)]
    public SampleScore Update(TimePoint time, ReadOnlySpan<long> counts, Covariates? covariates = null)
    {
        SampleScore score = WorkIn(time, counts, covariates ?? Covariates.None, unasked: []);
        Commit();
        return score;
    }

    /// <summary>
    /// As <see cref="Update"/>, with covariates that may change at every sample and still cost no allocation.
    /// </summary>
    /// <param name="time">The sample's time.</param>
    /// <param name="counts">A count for each category.</param>
    /// <param name="covariates">
    /// A number for each of <see cref="CovariateNames"/>. A label is given by its place in order, from 0 for the
    /// baseline.
    /// </param>
    public SampleScore UpdateWith(TimePoint time, ReadOnlySpan<long> counts, ReadOnlySpan<double> covariates) =>
        Update(time, counts, pending.Slots.Fill(covariates));

    /// <summary>
    /// Writes the composition forecast for a time, with covariates as <see cref="UpdateWith"/> takes them.
    /// </summary>
    public void PredictWith(TimePoint time, ReadOnlySpan<double> covariates, Span<CategoryEstimate> target) =>
        Predict(time, slotsAhead.Fill(covariates), target);

    /// <summary>
    /// Has the runtime compile and optimise what the span methods need, so that the first real sample is as quick as
    /// the rest. It takes from half a second to three, and changes nothing that the tracker knows.
    /// </summary>
    public void WarmUp()
    {
        Covariates anyValues = slotsAhead.Fill(new double[CovariateNames.Length]).Frozen();
        TrackerRehearsal.Run(Snapshot(), anyValues);

        // A sample that is not committed brings this tracker's own memory into the cache.
        WorkIn(RehearsalTime(), [.. Categories.Select(_ => 1L)], anyValues, unasked: []);
    }

    /// <summary>Writes the composition at the last sample's time, one entry for each category.</summary>
    public void Current(Span<CategoryEstimate> target) => Predict(LastTime(), present.State.Covariates, target);

    /// <summary>Writes the composition forecast for a time, one entry for each category.</summary>
    public void Predict(TimePoint time, Covariates covariates, Span<CategoryEstimate> target)
    {
        CheckLength(target.Length, "places for results");
        Describe(present, time, covariates, target);
    }

    /// <summary>A copy of everything it knows, to resume from later or elsewhere.</summary>
    public TrackerSnapshot Snapshot() =>
        new(space, parameters, Unshared(present.Sigma), learnsCovariance, Series, present.State.Copy());

    /// <inheritdoc/>
    public override string ToString()
    {
        string when = present.State.Clock is null ? "before its first sample" : $"at {present.State.Time}";
        return $"tracker of series '{Series}', {when}{(Stale ? "; stale, so refit" : "")}";
    }

    /// <summary>
    /// A tracker whose forecasts are the fitted model's own, so that adapting hides none of its faults.
    /// </summary>
    internal static Tracker ForScoring(TrackerSnapshot start) => new(start, adapts: false);

    /// <summary>
    /// A time at which any model can take a sample: the next step, or for raw matrices, which may end, the last.
    /// </summary>
    internal TimePoint RehearsalTime()
    {
        if (present.State.Clock is not { } clock)
        {
            return space.Model.Step!.IsCalendar ? DateTime.UnixEpoch : 1;
        }

        return space.Model.Components.IsEmpty
            ? present.State.Time
            : clock.TimeAt(clock.Position(present.State.Time) + 1);
    }

    /// <summary>Takes a sample, and reports nothing.</summary>
    internal void Take(CountRow sample)
    {
        WorkIn(sample.Occasion.Time, sample.Counts.AsSpan(), sample.Occasion.Covariates, sample.Unasked.AsSpan());
        Commit();
    }

    /// <summary>Scores a sample without taking it.</summary>
    internal SampleScore Assess(CountRow sample)
    {
        ahead.MoveTo(present.State, sample.Occasion.Time, sample.Occasion.Covariates);
        ahead.Hide(sample.Unasked.AsSpan());
        return sample.Total > 0 ? SolveAndScore(sample.Counts.AsSpan(), sample.Total) : SampleScore.OfNoCounts;
    }

    /// <summary>Draws shares from the Student t forecast that the last sample was assessed against.</summary>
    internal void DrawAssessedShares(ref RandomSource random, Span<double> shares)
    {
        int ratios = space.Ratios;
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

    /// <summary>Writes the pending belief: the present one after a sample.</summary>
    [MethodImpl(Jit.Hot)]
    private SampleScore WorkIn(
        TimePoint time,
        ReadOnlySpan<long> counts,
        Covariates covariates,
        ReadOnlySpan<int> unasked
    )
    {
        double total = CheckedTotal(counts, time);
        gapLimit.Check(present.State, time, Series);
        ahead.MoveTo(present.State, time, covariates);
        ahead.Hide(unasked);
        Span<CategoryWatch> watches = pending.State.Watches;
        present.State.Watches.CopyTo(watches);
        foreach (ref CategoryWatch watch in watches)
        {
            watch.Wait(ahead.Steps);
        }

        SampleScore score = SampleScore.OfNoCounts;
        if (total > 0)
        {
            score = SolveAndScore(counts, total);
            if (learnsCovariance)
            {
                pending.Sigma.Learn(present.Sigma, update.Error, update.Variance, ahead.ForecastVariance);
            }

            Absorb(watches, counts, total);
        }
        else if (learnsCovariance)
        {
            pending.Sigma.CopyFrom(present.Sigma);
        }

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
    private void Absorb(Span<CategoryWatch> watches, ReadOnlySpan<long> counts, double total)
    {
        double information = update.Information;
        if (adaptation?.Watch(watches, ahead, present.Sigma, counts, total) == true)
        {
            adaptation.Follow(watches, ahead, present.Sigma, update, counts, total);
            ahead.Absorb(adaptation.ModelError, information);
            ahead.ShiftSignal(adaptation.Shift);
        }
        else
        {
            ahead.Absorb(update.Error, information);
        }

        adaptation?.TallyExcess(watches, ahead, update, information);
    }

    private void Commit() => (present, pending) = (pending, present);

    private ImmutableArray<CategoryEstimate> Describe(Belief belief, TimePoint time, Covariates covariates)
    {
        var estimates = new CategoryEstimate[Categories.Length];
        Describe(belief, time, covariates, estimates);
        return [.. estimates];
    }

    private void Describe(Belief belief, TimePoint time, Covariates covariates, Span<CategoryEstimate> target)
    {
        ahead.MoveTo(belief.State, time, covariates);
        spread.Describe(ahead, belief.Sigma.Covariance, belief.State.Watches, target);
    }

    /// <summary>A fit's Σ never changes, so its trackers share it. One that is learned is copied.</summary>
    private TrackedCovariance Unshared(TrackedCovariance sigma) => learnsCovariance ? sigma.Copy() : sigma;

    private TimePoint LastTime() =>
        present.State.Clock is null
            ? throw new InvalidOperationException("The tracker has had no sample yet. Give it one, or use Predict.")
            : present.State.Time;

    [MethodImpl(Jit.Hot)]
    private double CheckedTotal(ReadOnlySpan<long> counts, TimePoint time)
    {
        CheckLength(counts.Length, "counts");
        double total = 0;
        for (int d = 0; d < counts.Length; d++)
        {
            if (counts[d] is < 0 or > CountRow.LargestTotal)
            {
                throw BadCount(counts[d], d, time);
            }

            total += counts[d];
        }

        return total;
    }

    private InputException BadCount(long count, int category, TimePoint time) =>
        new(
            $"The count of '{Categories[category]}' in {new Occasion(time, Series)} is {Wording.Show(count, "F0")}. "
                + "Counts must be from 0 to 2^53."
        );

    private void CheckLength(int length, string what)
    {
        if (length != Categories.Length)
        {
            throw new InputException(
                $"There are {length} {what}, but the tracker has {Categories.Length} categories: "
                    + $"{Wording.List(Categories)}. Give one for each."
            );
        }
    }

    private sealed record Belief(TrackerState State, TrackedCovariance Sigma, CovariateSlots Slots);
}
