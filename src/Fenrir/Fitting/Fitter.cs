namespace Fenrir;

/// <summary>Runs a fit: checks that there is room, spreads the chains or draws over threads, and keeps what they give.</summary>
internal static class Fitter
{
    /// <summary>Split R-hat needs four draws in each half.</summary>
    public const int LeastChainLength = 8;

    public static FitRecord Run(
        Problem problem,
        FitOptions options,
        IProgress<FitProgress>? progress,
        CancellationToken cancellation
    )
    {
        options.Check();
        FitRecord fit = Allocate(problem, options);
        var workers = new Workers(options.Threads, progress, cancellation);
        if (fit.IsIndependent)
        {
            return CentreBootstrap(fit, (BootstrapOptions)options, workers);
        }

        RunChains(fit, workers, random =>
            options is BootstrapOptions bootstrap
                ? new BootstrapChain(problem, random, bootstrap, cancellation)
                : new ExactChain(problem, random, fit.Tuning)
        );
        return fit;
    }

    public static FitRecord Allocate(Problem problem, FitOptions options)
    {
        (FitMethod method, double tuning) = options is BootstrapOptions bootstrap
            ? (bootstrap.Plain ? FitMethod.PlainBootstrap : FitMethod.Bootstrap, bootstrap.PseudoCount)
            : (FitMethod.Exact, ((SampleOptions)options).TargetAcceptance);
        bool independent = FitRecord.AreIndependent(method, problem);
        int chains =
            options.Chains > 0 ? options.Chains
            : independent ? 1
            : Math.Clamp(options.Draws / LeastChainLength, 1, 4);
        int length = (options.Draws + chains - 1) / chains;
        int draws = chains * length;
        Require.That(
            independent || length >= LeastChainLength,
            options.Draws,
            Setting.Draws,
            $"at least {LeastChainLength} for each chain, so that convergence can be checked"
        );
        Require.That(
            (long)draws * Math.Max(problem.Space.Parameters.Count, problem.Categories + 16) < 2_000_000_000,
            options.Draws,
            Setting.Draws,
            "under 2 billion divided by the number of categories"
        );

        long budget = (long)options.MemoryMegabytes << 20;
        CheckMemory(problem, draws, options.Threads, budget, independent);
        return new FitRecord(
            problem,
            method,
            options.Seed,
            independent ? 0 : options.Warmup,
            tuning,
            [.. Enumerable.Range(options.FirstChain, chains).Select(number => new ChainReport(number))],
            new double[draws * problem.Space.Parameters.Count],
            independent
                ? new RatioDraws(draws, [])
                : new RatioDraws(new DrawStore(draws, (long)problem.Samples * problem.Ratios, budget))
        )
        {
            Threads = options.Threads,
            BudgetBytes = budget,
        };
    }

    private static void CheckMemory(Problem problem, int draws, int threads, long budget, bool independent)
    {
        double states = problem.Space.States;
        double cells = (problem.Counts.Rows.Length + 8.0) * (problem.Categories + 8);
        double side = problem.IsWide(2L * problem.Schedule.Points * problem.Space.States)
            ? problem.Schedule.Points * states
            : problem.Ratios;
        double workspace =
            8
            * Math.Min(threads, draws)
            * (
                (cells * (30 + (4 * states)))
                + (2 * side * side)
                + (4 * problem.Samples * states * states)
                + ((double)draws * problem.Categories)
            );
        double kept =
            4.0 * draws * problem.Ratios * ((independent ? 0 : problem.Samples) + (problem.Schedule.Points * states));
        double available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (workspace + Math.Min(kept, budget) > available || side > 40_000 || cells * ((2 * states) + 1) > 2e9)
        {
            throw new InputException(words =>
                $"The fit would need about {DrawStore.Gigabytes(workspace + Math.Min(kept, budget))} of memory, and the machine has {DrawStore.Gigabytes(available)}. "
                + $"Use fewer categories ({words(Setting.Top)}) or threads ({words(Setting.Threads)}), "
                + $"or keep fewer draws in memory ({words(Setting.MemoryMegabytes)})."
            );
        }

        DrawStore.CheckRoom(kept, 0, inFile: kept > budget);
    }

    public static void RunChains(FitRecord fit, Workers workers, Func<RandomSource, IChain> start)
    {
        int iterations = fit.Warmup + fit.DrawsPerChain;
        DrawStore store = fit.Ratios.Stored(fit);
        ProgressCounter counter = workers.Counter("sampling", (long)iterations * fit.Chains.Length);
        workers.For(
            fit.Chains.Length,
            null,
            () => 0,
            (_, index) =>
            {
                IChain chain = start(fit.ChainSource(index, StreamPurpose.Chain));
                for (int iteration = 0; iteration < iterations; iteration++)
                {
                    workers.Cancellation.ThrowIfCancellationRequested();
                    chain.Advance(new WarmupStage(iteration, fit.Warmup));
                    if (iteration >= fit.Warmup)
                    {
                        int draw = (index * fit.DrawsPerChain) + iteration - fit.Warmup;
                        chain.Pack(store[draw]);
                        chain.Parameters.CopyTo(fit.ParametersOf(draw));
                    }

                    counter.Advance();
                }

                fit.Chains[index] = chain.Report(fit.Chains[index].Number);
            }
        );
    }

    /// <summary>Independent draws need only their shapes: each is made when it is first used.</summary>
    private static FitRecord CentreBootstrap(FitRecord fit, BootstrapOptions options, Workers workers)
    {
        Problem problem = fit.Problem;
        double[] parameters = problem.Space.Parameters.Central();
        double[] shapes = new double[problem.Samples * problem.Categories];
        Matrix centre = problem.Striped.Counts;
        if (!options.Plain)
        {
            workers.Progress?.Report(new FitProgress("finding the mode", 0, 1));
            var density = new CollapsedDensity(problem, parameters);
            var finder = new ModeFinder(density);
            ModeSearch mode = finder.Find(ModeFinder.DefaultTolerance, options.MaxEvaluations, workers.Cancellation);
            density.ExpectedCounts(finder.Logits.Flat, centre = problem.Striped.NewLogits());
            for (int i = 0; i < fit.Chains.Length; i++)
            {
                fit.Chains[i] = fit.Chains[i] with { Mode = mode };
            }
        }

        DirichletBootstrap.Shapes(problem, centre, options.PseudoCount, shapes);
        for (int draw = 0; draw < fit.Draws; draw++)
        {
            parameters.CopyTo(fit.ParametersOf(draw));
        }

        return fit with
        {
            Ratios = new RatioDraws(fit.Draws, shapes),
        };
    }
}
