using MathNet.Numerics.Statistics;

namespace Fenrir;

/// <summary>The factor model as a family: docs/factor-model.md. A kept draw is a <see cref="FactorDraw"/>.</summary>
internal sealed class FactorEngine : IEngine, IModelChecks
{
    private readonly FactorPlan plan;
    private readonly FactorLanes workings;

    /// <summary>
    /// States are drawn in double precision. A steady series fixes its level far more tightly than any one rate, and
    /// single precision would blur it.
    /// </summary>
    private readonly FactorLanes drawing;

    /// <param name="design">The design.</param>
    /// <param name="isSingle">Tests may choose the precision.</param>
    public FactorEngine(Design design, bool? isSingle = null)
    {
        plan = new(design);
        workings = FactorLanes.For(plan, isSingle ?? FactorLanes.SuitsSinglePrecision(plan));
        drawing = FactorLanes.For(plan, isSingle: false);
    }

    public Design Design => plan.Design;

    public long DrawWidth => FactorDraw.WidthFor(plan);

    public string DrawLayout => FactorDraw.Layout;

    /// <summary>It never warms up again: a longer run is the cure for each of its slow parts.</summary>
    public RunPolicy Policy => new(ThreadDoubles(), WarmsUpAgain: false);

    /// <summary>
    /// A few iterations make an effective draw, so a large table keeps no more than those are worth. A short one needs
    /// more of them for its variances.
    /// </summary>
    public RunLength UsualLength(FitOptions options) =>
        (plan.Samples * plan.Categories) switch
        {
            <= 2_000 when plan.IsShort => new(Draws: 2000, Warmup: 300, Thinning: 2, MostGrowth: 64),
            <= 40_000 when plan.IsShort => new(Draws: 1000, Warmup: 300, Thinning: 4, MostGrowth: 32),
            <= 40_000 => new(Draws: 1000, Warmup: 200, Thinning: 2, MostGrowth: 64),
            _ => new(Draws: 400, Warmup: 200, Thinning: 4),
        };

    public FitRecord Run(FitPlan run, Workers workers) =>
        run.Options is SampleOptions exact
            ? Fitter.RunChains(run, workers, workings.Chains(exact.TargetAcceptance))
            : throw Design.Space.Model.OnlyWithFullCovariance("the bootstrap");

    public void Restate(FitRecord fit, int draw, Span<double> parameters)
    {
        using DrawLease kept = fit.Kept.Stored(fit).Read(draw);
        ReadOnlySpan<float> tails = kept.Values.Slice(FactorDraw.TailsStart(plan), 2 * plan.Samples);
        plan.Restate(tails[..plan.Samples], tails[plan.Samples..], parameters);
    }

    public void ReadRatios(FitRecord fit, int sample, MatrixSpan target)
    {
        double[] weights = [.. Design.Observed[sample].Counts.Select(count => count + FactorDraw.PseudoCount)];
        double[] logs = Array.ConvertAll(weights, Math.Log);
        for (int draw = 0; draw < fit.Draws; draw++)
        {
            using DrawLease kept = fit.Kept.Stored(fit).Read(draw);
            ReadOnlySpan<Half> deviations = FactorDraw.DeviationsIn(plan, kept.Values, sample);
            double last = logs[^1] + ((double)deviations[^1] / Math.Sqrt(weights[^1]));
            for (int d = 0; d < Design.Ratios; d++)
            {
                target[d, draw] = logs[d] + ((double)deviations[d] / Math.Sqrt(weights[d])) - last;
            }
        }
    }

    public IReplay NewReplay(FitRecord fit, Schedule schedule, int noiseRows) =>
        new FactorReplay(fit, plan, drawing.NewDrawer(schedule), noiseRows);

    public ICovarianceFormer NewCovarianceFormer(
        FitRecord fit,
        Schedule schedule,
        Coordinates coordinates,
        int[] kept
    ) => new FactorCovariance(fit, plan, schedule, coordinates, kept);

    public IModelChecks ChecksOf(FitRecord fit) => this;

    public SampleResidual[] ResidualsOf(FitRecord fit)
    {
        var tails = new Matrix(2 * plan.Samples, fit.Draws);
        fit.Kept.Stored(fit).Gather(FactorDraw.TailsStart(plan), 1, add: false, tails.Span);
        double walkRatio =
            plan.Jumping < 0
                ? 0
                : Enumerable.Range(0, fit.Draws).Select(draw => fit.ParametersOf(draw)[plan.Jumping]).Median();
        return
        [
            .. Design.Observed.Select(
                (sample, t) =>
                    SampleResidual.Of(
                        sample,
                        [.. tails.Row(t)],
                        [.. tails.Row(plan.Samples + t)],
                        walkRatio,
                        plan.Gaps[t]
                    )
            ),
        ];
    }

    public IEnumerable<Message> OfMethod() => [];

    public IEnumerable<Message> OfModel(CancellationToken cancellation) => [];

    /// <summary>Each category has its own spread between series, so its effects need no widening.</summary>
    public EffectWidening? WideningOf(int state) => null;

    public ISimulator NewSimulator() => new FactorSimulator(plan, drawing.NewDrawer);

    public ITrackerSource TrackerSourceOf(FitRecord fit, CancellationToken cancellation) =>
        new FactorTrackerStart(fit, plan, cancellation);

    public IForecaster ForecasterFrom(FitRecord earlier, bool together, CancellationToken cancellation)
    {
        FactorPlan fitted = ((FactorEngine)earlier.Engine).plan;
        if (together)
        {
            return new PooledFactorFilter(Design, earlier, fitted, cancellation);
        }

        var start = new FactorTrackerStart(earlier, fitted, cancellation);
        return new SeparateFilters<FactorFilter>(earlier, series => new(start.Ends[series], adapts: false));
    }

    private double ThreadDoubles()
    {
        // A chain keeps about this many copies of the table, and more for each coordinate of its shocks.
        const int TableCopies = 14;
        const int CopiesForLayer = 5;
        double samples = PackSteps.Padded(Design.Counts.Rows.Length) + Design.Counts.Series.Length;
        double cells = samples * PackSteps.Padded(plan.Categories + plan.Factors);
        double widest = cells * (Design.Space.States + plan.Layers.Own.ShockGroups.Length + 3);
        double ofRegression = PackSteps.MostLanes * plan.Columns * (samples + plan.Columns);
        return Math.Max(widest, ofRegression) > FitPlan.LongestArray
            ? double.PositiveInfinity
            : (cells * (TableCopies + (CopiesForLayer * plan.Layers.Shared.Length))) + widest + (2 * ofRegression);
    }
}
