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

    private PredictiveCheck(Design design, double[][] simulated)
    {
        double[] observed = TableFeatures.Measure(design.Observed);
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

    internal static PredictiveCheck OfPrior(IEngine engine, int replicates, long seed, Workers workers)
    {
        return Run(engine.Design, replicates, workers, engine.NewSimulator, Simulate);

        CountRow[] Simulate(ISimulator simulator, int replicate) =>
            [.. simulator.Run(new RandomSource(seed).Split(replicate)).Rows.Where(row => row.Total > 0)];
    }

    internal static PredictiveCheck OfPosterior(FitRecord fit, int replicates, CancellationToken cancellation)
    {
        Design design = fit.Design;
        var workers = new Workers(fit.Threads, null, cancellation);
        return Run(design, replicates, workers, NewReplay, Simulate);

        IReplay NewReplay() => fit.Engine.NewReplay(fit, design.Schedule, noiseRows: design.Samples);

        CountRow[] Simulate(IReplay replay, int replicate)
        {
            int draw = fit.SpreadDraw(replicate, replicates);
            RandomSource random = fit.DrawSource(draw, StreamPurpose.Prediction).Split(~replicate);
            replay.Draw(draw, ref random);
            return ObserveAgain(ref random, design, replay);
        }
    }

    /// <summary>New counts for every sample, about one draw's states.</summary>
    private static CountRow[] ObserveAgain(ref RandomSource random, Design design, IReplay drawn)
    {
        Schedule schedule = design.Schedule;
        var rows = new CountRow[design.Samples];
        foreach (SeriesRun series in schedule.Series)
        {
            for (int t = series.FirstStep; t < series.EndStep; t++)
            {
                ReadOnlySpan<double> f = schedule.ObservationAt(t);
                MatrixSpan states = drawn.StatesAt(series.PointAfter(t));
                ReadOnlySpan<double> noise = drawn.Noise.Row(t);
                rows[t] = SimulatedSample.Draw(ref random, design.Observed[t], f, states, schedule.Gammas[t], noise);
            }
        }

        return rows;
    }

    private static PredictiveCheck Run<TWorkspace>(
        Design design,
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
        return new PredictiveCheck(design, simulated);
    }
}
