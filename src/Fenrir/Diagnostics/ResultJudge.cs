using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;

namespace Fenrir;

/// <summary>
/// Judges a run by its results. The states and summaries of the last judgement become those of the finished fit.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "Its fit is handed on or forgotten. The run owns the draws.")]
internal sealed class ResultJudge(ResultView view) : IJudge
{
    private Posterior? judged;

    /// <summary>Runs a fit, which goes on until it has converged if its draws were left open.</summary>
    public static Posterior Run(
        IEngine engine,
        FitOptions options,
        ResultView view,
        Workers workers,
        WarmStart? warmStart = null
    )
    {
        var judge = new ResultJudge(view);
        try
        {
            FitRecord fit = engine.Run(new FitPlan(engine, options, judge, warmStart), workers);
            return judge.judged ?? new Posterior(fit) { View = view };
        }
        catch
        {
            judge.Forget();
            throw;
        }
    }

    public Convergence Judge(FitRecord fit, Workers workers)
    {
        judged = new Posterior(fit) { View = view };
        judged.DrawStates(workers.Progress, workers.Cancellation);
        long started = Stopwatch.GetTimestamp();
        Convergence convergence = judged.MeasureConvergence(workers.Cancellation);
        fit.JudgingSeconds += Stopwatch.GetElapsedTime(started).TotalSeconds;
        return convergence;
    }

    public void Forget()
    {
        judged?.FreeStates();
        judged = null;
    }
}
