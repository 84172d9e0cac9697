namespace Fenrir.Tests;

/// <summary>
/// Some series in two arms, with staggered starts, gaps and replicates, under a model that shares states.
/// </summary>
internal sealed class SharedCase
{
    private const double Scale = 0.7;

    private static readonly Component[] Kinds =
    [
        Component.Level(0, "baseline"),
        Component.Level(0.3),
        Component.Trend(0.9, 0.2, 0.05, "damped"),
        Component.Trend(1, 0, 0, "line"),
        Component.Season(5.5, 2, 0.02),
        Component.Season(4, 1, 0, "cycle"),
        Component.Autoregression(0.6, 0.4),
        Component.Lags([0.5, -0.3], 0.2, "lags"),
        Component.Drift(),
        Component.Regression("arm"),
        Component.Regression("dose"),
        Component.DynamicRegression("diet", 0.1),
        Component.LevelShiftIn(4, ["s0", "s1"]),
    ];

    private readonly Random random;

    public SharedCase(uint seed)
    {
        random = new Random((int)seed);
        int categories = random.Next(2, 7);
        CountRow[] rows = [.. Enumerable.Range(0, random.Next(2, 6)).SelectMany(series => AnyRows(series, categories))];
        Counts = CountTable.FromRows(Data.Names(categories), rows);
        Component[] kinds = [.. Kinds];
        random.Shuffle(kinds);
        Model = Model
            .Of(kinds.Take(random.Next(1, 5)).Select(AnySharing))
            .WithStep(1)
            .WithCovariancePrior(CovariancePrior.Exchangeable(Scale));
        Eta = Data.Matrix(Counts.Rows.Count(row => row.Total > 0), categories - 1, (_, _) =>
            (4 * random.NextDouble()) - 2
        );
    }

    public CountTable Counts { get; }

    public Model Model { get; }

    public double[,] Eta { get; }

    /// <summary>The problem, with its shared states kept in one of the two ways.</summary>
    public Problem Problem(bool stacked) => WithPlan(Fenrir.Problem.Of(Model, Counts, Replicates.AsGiven), stacked);

    public static Problem WithPlan(Problem usual, bool stacked)
    {
        StateProcess[] processes = StateProcess.Split(usual.Schedule, usual.CommonClock);
        return new Problem(usual)
        {
            Plan = stacked
                ? DensityPlan.Stacked(usual.Schedule, processes)
                : DensityPlan.LowRank(new SharedColumns(usual.Schedule, processes)),
        };
    }

    /// <summary>The first component is always shared.</summary>
    private Component AnySharing(Component kind, int place)
    {
        Component started = kind.WithInitialVariance(0.5 + (3 * random.NextDouble()));
        return random.Next(place == 0 ? 2 : 4) switch
        {
            0 => started.Shared(),
            1 => started.SharedBy("arm"),
            _ => started,
        };
    }

    private IEnumerable<CountRow> AnyRows(int series, int categories)
    {
        string[] diets = ["fat", "fibre", "plain"];
        // A series that begins after another has ended takes its place in a stack.
        double time = 1 + (0.5 * random.Next(5)) + (series < 2 ? 0 : 4 * random.Next(3));
        int samples = random.Next(3, 8);
        for (int i = 0; i < samples; i++)
        {
            bool isEmpty = i == 1 && random.Next(3) == 0;
            IEnumerable<int> counts = Enumerable.Range(0, categories).Select(_ => isEmpty ? 0 : random.Next(1, 40));
            Covariates covariates = Covariates
                .None.With("arm", series % 2 == 0 ? "control" : "drug")
                .With("dose", random.NextDouble())
                .With("diet", diets[(i + series) % diets.Length]);
            yield return CountRow.Of(time, counts, $"s{series}", covariates);
            time += 0.5 * random.Next(5);
        }
    }
}
