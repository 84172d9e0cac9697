namespace Fenrir;

/// <summary>Runs the bootstrap: as chains where parameters are learned, and otherwise as independent draws.</summary>
internal static class Bootstrapper
{
    public static FitRecord Run(Problem problem, FitPlan plan, BootstrapOptions options, Workers workers)
    {
        if (problem.HasUnasked)
        {
            throw new InputException(words =>
                "The bootstrap draws each sample from its own counts, so it would take an unasked category for an "
                + $"absent one. Use the exact method ({words(Setting.ExactMethod)})."
            );
        }

        var limits = new ModeLimits(options.MaxEvaluations, workers.Cancellation);
        return plan.IsIndependent
            ? Centre(problem, plan, options, limits, workers)
            : Fitter.RunChains(plan, workers, random => new BootstrapChain(problem, random, options.Settings, limits));
    }

    /// <summary>Independent draws need only their shapes: each is made when it is first used.</summary>
    private static FitRecord Centre(
        Problem problem,
        FitPlan plan,
        BootstrapOptions options,
        ModeLimits limits,
        Workers workers
    )
    {
        double[] parameters = problem.Space.Parameters.Central();
        Matrix centre = problem.Striped.Counts;
        ModeSearch? mode = null;
        if (!options.Plain)
        {
            workers.Progress?.Report(new FitProgress("finding the mode", 0, 1));
            var density = new CollapsedDensity(problem, parameters);
            var finder = new ModeFinder(density, limits);
            mode = finder.Find(ModeFinder.DefaultTolerance);
            centre = problem.Striped.NewLogits();
            density.ExpectedCounts(finder.Logits.Flat, centre);
        }

        double[] shapes = new double[problem.Samples * problem.Categories];
        DirichletBootstrap.Shapes(problem, centre, options.PseudoCount, shapes);
        FitRecord fit = plan.NewRecord(
            new KeptDraws(plan.Draws, () => new Maker(new DirichletBootstrap(problem), shapes))
        );
        for (int draw = 0; draw < fit.Draws; draw++)
        {
            parameters.CopyTo(fit.ParametersOf(draw));
        }

        return fit with
        {
            Chains = Array.ConvertAll(fit.Chains, chain => chain with { Mode = mode }),
        };
    }

    private sealed class Maker(DirichletBootstrap bootstrap, double[] shapes) : IDrawMaker
    {
        public ReadOnlySpan<float> Make(scoped ref RandomSource random)
        {
            bootstrap.Draw(ref random, shapes);
            return bootstrap.Pack();
        }
    }
}
