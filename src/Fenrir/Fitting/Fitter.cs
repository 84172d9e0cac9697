namespace Fenrir;

/// <summary>Runs a fit: spreads the chains over threads, and keeps what they give.</summary>
internal static class Fitter
{
    public static FitRecord Run(
        Problem problem,
        FitOptions options,
        IProgress<FitProgress>? progress,
        CancellationToken cancellation
    )
    {
        if (options is BootstrapOptions && problem.HasUnasked)
        {
            throw new InputException(words =>
                "The bootstrap draws each sample from its own counts, so it would take an unasked category for an "
                + $"absent one. Use the exact method ({words(Setting.ExactMethod)})."
            );
        }

        var plan = new FitPlan(problem, options);
        var workers = new Workers(options.Threads, progress, cancellation);
        return options switch
        {
            SampleOptions exact => RunChains(plan, problem, workers, random => new ExactChain(
                problem,
                random,
                exact.Settings
            )),
            BootstrapOptions bootstrap when plan.IsIndependent => CentreBootstrap(plan, problem, bootstrap, workers),
            BootstrapOptions bootstrap => RunChains(plan, problem, workers, random => new BootstrapChain(
                problem,
                random,
                bootstrap.Settings,
                bootstrap.Limits(cancellation)
            )),
            _ => throw new System.Diagnostics.UnreachableException(),
        };
    }

    public static FitRecord RunChains(FitPlan plan, Problem problem, Workers workers, Func<RandomSource, IChain> start)
    {
        FitRecord? fit = null;
        DrawStore.Filled(plan.Draws, problem.RatioCells, plan.BudgetBytes, store =>
        {
            fit = plan.NewRecord(new RatioDraws(store));
            var runner = new ChainRunner(fit, store, workers, start);
            if (plan.GoesOn)
            {
                runner.RunUntilConverged();
            }
            else
            {
                runner.Run();
            }
        });
        return fit!;
    }

    /// <summary>Independent draws need only their shapes: each is made when it is first used.</summary>
    private static FitRecord CentreBootstrap(FitPlan plan, Problem problem, BootstrapOptions options, Workers workers)
    {
        double[] parameters = problem.Space.Parameters.Central();
        Matrix centre = problem.Striped.Counts;
        ModeSearch? mode = null;
        if (!options.Plain)
        {
            workers.Progress?.Report(new FitProgress("finding the mode", 0, 1));
            var density = new CollapsedDensity(problem, parameters);
            var finder = new ModeFinder(density, options.Limits(workers.Cancellation));
            mode = finder.Find(ModeFinder.DefaultTolerance);
            centre = problem.Striped.NewLogits();
            density.ExpectedCounts(finder.Logits.Flat, centre);
        }

        double[] shapes = new double[problem.Samples * problem.Categories];
        DirichletBootstrap.Shapes(problem, centre, options.PseudoCount, shapes);
        FitRecord fit = plan.NewRecord(new RatioDraws(plan.Draws, shapes));
        for (int draw = 0; draw < fit.Draws; draw++)
        {
            parameters.CopyTo(fit.ParametersOf(draw));
        }

        return fit with
        {
            Chains = Array.ConvertAll(fit.Chains, chain => chain with { Mode = mode }),
        };
    }
}
