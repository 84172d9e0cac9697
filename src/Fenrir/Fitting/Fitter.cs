namespace Fenrir;

/// <summary>Runs a fit: spreads the chains over threads, and keeps what they give.</summary>
internal static class Fitter
{
    public static FitRecord RunChains(FitPlan plan, Workers workers, Func<RandomSource, IChain> start)
    {
        FitRecord? fit = null;
        DrawStore.Filled(plan.Draws, plan.Engine.DrawWidth, plan.BudgetBytes, store =>
        {
            fit = plan.NewRecord(new KeptDraws(store));
            var runner = new ChainRunner(fit, store, plan.Usual, workers, start, plan.WarmStart);
            if (plan.GoesOn)
            {
                runner.RunUntilConverged(plan.Judge);
            }
            else
            {
                runner.Run();
            }
        });
        return fit!;
    }
}
