namespace Fenrir;

/// <summary>Runs a fit: spreads the chains over threads, and keeps what they give.</summary>
internal static class Fitter
{
    public static FitRecord Run(
        IEngine engine,
        FitOptions options,
        IProgress<FitProgress>? progress,
        CancellationToken cancellation
    ) => engine.Run(new FitPlan(engine, options), new Workers(options.Threads, progress, cancellation));

    public static FitRecord RunChains(FitPlan plan, Workers workers, Func<RandomSource, IChain> start)
    {
        FitRecord? fit = null;
        DrawStore.Filled(plan.Draws, plan.Engine.DrawWidth, plan.BudgetBytes, store =>
        {
            fit = plan.NewRecord(new KeptDraws(store));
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
}
