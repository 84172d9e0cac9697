namespace Fenrir;

/// <summary>One feature of the table, beside its range in simulated tables.</summary>
public sealed class CheckedStatistic
{
    internal CheckedStatistic(string name, double observed, double[] simulated)
    {
        Array.Sort(simulated);
        Name = name;
        Observed = observed;
        Lower = simulated[(int)(0.025 * simulated.Length)];
        Upper = simulated[^((int)(0.025 * simulated.Length) + 1)];
        PValue = Math.Min(
            1,
            2.0
                * (
                    1
                    + Math.Min(simulated.Count(value => value <= observed), simulated.Count(value => value >= observed))
                )
                / (simulated.Length + 1)
        );
    }

    /// <summary>"zeros", "diversity", "change" or "spread".</summary>
    public string Name { get; }

    /// <summary>Its value in the data.</summary>
    public double Observed { get; }

    /// <summary>The 2.5% quantile over the simulated tables.</summary>
    public double Lower { get; }

    /// <summary>The 97.5% quantile over the simulated tables.</summary>
    public double Upper { get; }

    /// <summary>The two-sided share of simulated tables that are as extreme as the data. Near 0, the model misses this feature.</summary>
    public double PValue { get; }
}

/// <summary>
/// Whether simulated tables look like the data in four ways: the share of zeros, the mean Shannon diversity, and the mean
/// Aitchison distance of a sample from the one before (change) and from its series' centre (spread).
/// </summary>
public sealed class PredictiveCheck
{
    private static readonly string[] Names = ["zeros", "diversity", "change", "spread"];

    private PredictiveCheck(Problem problem, double[][] simulated)
    {
        double[] observed = Measure(problem.Observed);
        Statistics =
        [
            .. Names.Select(
                (name, i) => new CheckedStatistic(name, observed[i], Array.ConvertAll(simulated, table => table[i]))
            ),
        ];
    }

    /// <summary>The four features.</summary>
    public ImmutableArray<CheckedStatistic> Statistics { get; }

    /// <inheritdoc/>
    public override string ToString() =>
        string.Join(
            '\n',
            Wording.Table([
                ["statistic", "observed", "2.5%", "97.5%", "p"],
                .. Statistics.Select(row =>
                    (string[])
                        [
                            row.Name,
                            .. new[] { row.Observed, row.Lower, row.Upper, row.PValue }.Select(value =>
                                Wording.Show(value, "G3")
                            ),
                        ]
                ),
            ])
        );

    internal static PredictiveCheck OfPrior(
        Problem problem,
        int replicates,
        long seed,
        CancellationToken cancellation
    ) =>
        Run(
            problem,
            replicates,
            new Workers(Environment.ProcessorCount, null, cancellation),
            () => new Simulator(problem),
            (simulator, i) => simulator.Run(new RandomSource(seed).Split(i)).Counts.Rows.Where(row => row.Total > 0)
        );

    internal static PredictiveCheck OfPosterior(FitRecord fit, int replicates, CancellationToken cancellation)
    {
        Problem problem = fit.Problem;
        Schedule schedule = fit.Problem.Schedule;
        int size = fit.Problem.Space.States;
        return Run(
            problem,
            replicates,
            new Workers(fit.Threads, null, cancellation),
            () => new DrawReplay(fit, schedule, problem.Samples),
            (replay, i) =>
            {
                int draw = (int)((long)i * fit.Draws / replicates);
                RandomSource random = fit.DrawSource(draw, StreamPurpose.Prediction).Split(~i);
                replay.DrawStates(draw, ref random);
                Uncollapser workspace = replay.Uncollapser;
                return schedule.Series.SelectMany(series =>
                    Enumerable
                        .Range(series.FirstStep, series.Steps)
                        .Select(t =>
                            Simulator.Observe(
                                ref random,
                                problem.Observed[t],
                                workspace.Gains.AllSteps.F(t),
                                workspace.States.Span.Block(series.PointAfter(t) * size, 0, size, problem.Ratios),
                                schedule.Gammas[t],
                                workspace.Noise.Rows.Row(workspace.States.Rows + t)
                            )
                        )
                );
            }
        );
    }

    private static PredictiveCheck Run<TWorkspace>(
        Problem problem,
        int replicates,
        Workers workers,
        Func<TWorkspace> create,
        Func<TWorkspace, int, IEnumerable<CountRow>> simulate
    )
    {
        double[][] simulated = new double[Require.InRange(replicates, 20, 1_000_000, "The number of replicates")][];
        workers.For(replicates, null, create, (workspace, i) => simulated[i] = Measure([.. simulate(workspace, i)]));
        return new PredictiveCheck(problem, simulated);
    }

    private static double[] Measure(CountRow[] rows)
    {
        double[][][] series =
        [
            .. rows.GroupBy(row => row.Occasion.Series).Select(group => group.Select(Centred).ToArray()),
        ];
        return
        [
            rows.Average(row => (double)row.Counts.AsSpan().Count(0) / row.Counts.Length),
            rows.Average(row =>
                -row
                    .Counts.Where(count => count > 0)
                    .Sum(count => (double)count / row.Total * Math.Log((double)count / row.Total))
            ),
            series.SelectMany(samples => samples.Zip(samples.Skip(1), Distance)).DefaultIfEmpty().Average(),
            series.SelectMany(Spread).Average(),
        ];

        static double Distance(double[] a, double[] b) =>
            System.Numerics.Tensors.TensorPrimitives.Distance<double>(a, b);

        static IEnumerable<double> Spread(double[][] samples)
        {
            double[] centre = [.. samples[0].Select((_, d) => samples.Average(sample => sample[d]))];
            return samples.Select(sample => Distance(sample, centre));
        }

        static double[] Centred(CountRow row)
        {
            double[] logs = [.. row.Counts.Select(count => Math.Log(count + 0.5))];
            Elementwise.Shift(-logs.Average(), logs, logs);
            return logs;
        }
    }
}
