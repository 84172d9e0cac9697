namespace Fenrir.Benchmarks;

/// <summary>What ten static effects, shared by all series, add to a gradient at 600 samples.</summary>
public class SharingBenchmarks
{
    private const int Effects = 10;

    private CollapsedDensity plain = null!;
    private CollapsedDensity sharing = null!;
    private Matrix logits = null!;
    private Matrix gradient = null!;

    [Params(10, 30, 100, 300)]
    public int Categories { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var random = new Random(1);
        string[] names = [.. Enumerable.Range(1, Effects).Select(i => $"x{i}")];
        Covariates AnyValues() => names.Aggregate(Covariates.None, (all, name) => all.With(name, random.NextDouble()));

        CountTable simulated = Inputs.Simulated(Categories);
        IEnumerable<CountRow> rows = simulated.Rows.Select(row =>
            CountRow.Of(row.Occasion.Time, row.Counts, row.Occasion.Series, AnyValues())
        );
        var counts = CountTable.FromRows(simulated.Categories, rows);
        Model model = Model
            .Of([.. Inputs.Level.Components, .. names.Select(name => Component.Regression(name).Shared())])
            .WithInitialVariance(1)
            .WithCovariancePrior(CovariancePrior.Identity(1));

        plain = DensityOf(Problem.Of(Inputs.Level, counts));
        sharing = DensityOf(Problem.Of(model, counts));
        logits = plain.Problem.Striped.StartingLogits();
        gradient = logits.Copy();
    }

    [Benchmark(Baseline = true)]
    public double Without() => plain.Evaluate(logits.Flat, gradient.Flat);

    [Benchmark]
    public double WithSharedEffects() => sharing.Evaluate(logits.Flat, gradient.Flat);

    private static CollapsedDensity DensityOf(Problem problem) => new(problem, problem.Space.Parameters.Central());
}
