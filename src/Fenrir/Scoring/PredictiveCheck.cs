namespace Fenrir;

/// <summary>
/// Whether simulated tables look like the data in four ways: the share of zeros, the mean Shannon diversity, and the
/// mean Aitchison distance of a sample from the one before (change) and from its series' centre (spread).
/// </summary>
public sealed class PredictiveCheck
{
    /// <summary>With fewer, the two-sided p could not fall below 0.1.</summary>
    private const int FewestReplicates = 20;

    private const int MostReplicates = 1_000_000;

    private PredictiveCheck(Problem problem, double[][] simulated)
    {
        double[] observed = TableFeatures.Measure(problem.Observed);
        Statistics = [.. TableFeatures.Names.Select(Compare)];

        CheckedStatistic Compare(string name, int feature) =>
            CheckedStatistic.Of(name, observed[feature], Array.ConvertAll(simulated, table => table[feature]));
    }

    /// <summary>The four features.</summary>
    public ImmutableArray<CheckedStatistic> Statistics { get; }

    /// <inheritdoc/>
    public override string ToString()
    {
        string[] header = ["statistic", "observed", "2.5%", "97.5%", "p"];
        return string.Join('\n', Wording.Table([header, .. Statistics.Select(Cells)]));

        static string[] Cells(CheckedStatistic row)
        {
            double[] values = [row.Observed, row.Lower, row.Upper, row.PValue];
            return [row.Name, .. values.Select(value => Wording.Show(value, "G3"))];
        }
    }

    internal static PredictiveCheck OfPrior(Problem problem, int replicates, long seed, CancellationToken cancellation)
    {
        var workers = new Workers(Environment.ProcessorCount, null, cancellation);
        return Run(problem, replicates, workers, () => new Simulator(problem), Simulate);

        CountRow[] Simulate(Simulator simulator, int replicate)
        {
            CountTable table = simulator.Run(new RandomSource(seed).Split(replicate)).Counts;
            return [.. table.Rows.Where(row => row.Total > 0)];
        }
    }

    internal static PredictiveCheck OfPosterior(FitRecord fit, int replicates, CancellationToken cancellation)
    {
        Problem problem = fit.Problem;
        var workers = new Workers(fit.Threads, null, cancellation);
        return Run(problem, replicates, workers, NewReplay, Simulate);

        DrawReplay NewReplay() => new(fit, problem.Schedule, extraRows: problem.Samples);

        CountRow[] Simulate(DrawReplay replay, int replicate)
        {
            int draw = fit.SpreadDraw(replicate, replicates);
            RandomSource random = fit.DrawSource(draw, StreamPurpose.Prediction).Split(~replicate);
            replay.DrawStates(draw, ref random);
            return ObserveAgain(ref random, problem, replay.Uncollapser);
        }
    }

    /// <summary>New counts for every sample, about one draw's states.</summary>
    private static CountRow[] ObserveAgain(ref RandomSource random, Problem problem, Uncollapser drawn)
    {
        Schedule schedule = problem.Schedule;
        var rows = new CountRow[problem.Samples];
        foreach (SeriesRun series in schedule.Series)
        {
            for (int t = series.FirstStep; t < series.EndStep; t++)
            {
                ReadOnlySpan<double> f = schedule.ObservationAt(t);
                MatrixSpan states = drawn.StatesAt(series.PointAfter(t));
                ReadOnlySpan<double> noise = drawn.ExtraNoise.Row(t);
                rows[t] = Simulator.Observe(ref random, problem.Observed[t], f, states, schedule.Gammas[t], noise);
            }
        }

        return rows;
    }

    private static PredictiveCheck Run<TWorkspace>(
        Problem problem,
        int replicates,
        Workers workers,
        Func<TWorkspace> create,
        Func<TWorkspace, int, CountRow[]> simulate
    )
    {
        Require.InRange(replicates, FewestReplicates, MostReplicates, "The number of replicates");
        double[][] simulated = new double[replicates][];
        workers.For(replicates, null, create, (workspace, i) =>
        {
            simulated[i] = TableFeatures.Measure(simulate(workspace, i));
        });
        return new PredictiveCheck(problem, simulated);
    }
}
