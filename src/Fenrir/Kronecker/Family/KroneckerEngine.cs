namespace Fenrir;

/// <summary>
/// The paper's model as a family. A kept draw is η, and the states and Σ are drawn given that.
/// </summary>
internal sealed class KroneckerEngine(Problem problem) : IEngine
{
    /// <summary>The side of the largest square matrix that fits in an array.</summary>
    private const int LargestSide = 40_000;

    /// <summary>A table of so many cells starts with a lean run, which goes on if it has to.</summary>
    private const int LargeCells = 20_000;

    public Design Design => problem;

    public long DrawWidth => problem.RatioCells;

    public string DrawLayout =>
        "float32 offsets[samples with counts][categories - 1], where eta = "
        + "offsets + ln((count + 0.5) / (last category's count + 0.5))";

    public RunPolicy Policy => new(ThreadDoubles(), WarmsUpAgain: true, FactorsMixBetter: problem.HasManyCategories);

    public RunLength UsualLength(FitOptions options) =>
        options is SampleOptions { EveryCell: false, Draws: null }
        && problem is { HasManyCategories: true, RatioCells: >= LargeCells }
            ? new(Draws: 1000, Warmup: 150)
            : new();

    public FitRecord Run(FitPlan plan, Workers workers) =>
        plan.Options switch
        {
            SampleOptions exact => Fitter.RunChains(plan, workers, random => new ExactChain(
                problem,
                random,
                exact.Settings
            )),
            _ => Bootstrapper.Run(problem, plan, (BootstrapOptions)plan.Options, workers),
        };

    public void ReadRatios(FitRecord fit, int sample, MatrixSpan target)
    {
        fit.Kept.Stored(fit).Gather(sample * problem.Ratios, 1, add: false, target);
        for (int d = 0; d < problem.Ratios; d++)
        {
            Elementwise.Shift(problem.Striped.Centre[sample, d], target.Row(d), target.Row(d));
        }
    }

    public IReplay NewReplay(FitRecord fit, Schedule schedule, int noiseRows) =>
        new DrawReplay(fit, schedule, noiseRows);

    public ICovarianceFormer NewCovarianceFormer(
        FitRecord fit,
        Schedule schedule,
        Coordinates coordinates,
        int[] kept
    ) => new CovarianceFormer(fit, schedule, coordinates, kept);

    public IModelChecks ChecksOf(FitRecord fit) => new KroneckerChecks(fit);

    public SampleResidual[] ResidualsOf(FitRecord fit) =>
        throw new InputException(
            "The paper's model gives every sample the same noise, so it has no residuals. Fit the model WithFactors."
        );

    public ISimulator NewSimulator() => new Simulator(problem);

    public ITrackerSource TrackerSourceOf(FitRecord fit, CancellationToken cancellation) =>
        new TrackerStart(fit, cancellation);

    public IForecaster ForecasterFrom(FitRecord earlier, bool together, CancellationToken cancellation)
    {
        if (together)
        {
            return new PooledFilter(problem, earlier, cancellation);
        }

        var start = new TrackerStart(earlier, cancellation);
        return new SeparateFilters<KroneckerFilter>(earlier, series => new(start.Ends[series], adapts: false));
    }

    private double ThreadDoubles()
    {
        // A chain keeps about this many copies of the table, and more for each state.
        const int TableCopies = 30;
        const int CopiesForState = 4;
        const int Padding = 8;

        double states = problem.Space.States;
        double stateRows = problem.Schedule.Points * states;
        double cells = (double)(problem.Counts.Rows.Length + Padding) * (problem.Categories + Padding);
        double side = problem.IsWide(2 * (long)stateRows) ? stateRows : problem.Ratios;
        if (side > LargestSide || cells * ((2 * states) + 1) > FitPlan.LongestArray)
        {
            return double.PositiveInfinity;
        }

        return (cells * (TableCopies + (CopiesForState * states)))
            + problem.Plan.ExtraDoubles(problem.Categories)
            + (2 * side * side)
            + (CopiesForState * problem.Samples * states * states);
    }
}
