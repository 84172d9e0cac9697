using System.Collections.Concurrent;
using System.Diagnostics;

namespace Fenrir;

/// <summary>
/// Summarises independent draws a block at a time, so that they are never all held: docs/mathematics.md, "Summaries
/// that stream".
/// </summary>
internal sealed class SummaryStream(Posterior posterior, Coordinates coordinates, int[] covarianceOf, Workers workers)
{
    private readonly FitRecord fit = posterior.Fit;

    /// <summary>Workspaces that no thread has now. They are too large to make again for each block.</summary>
    private readonly ConcurrentStack<ICovarianceFormer> idle = [];

    /// <summary>So far.</summary>
    public TimeSpan DrawingTime { get; private set; }

    /// <summary>Null if streaming would take more memory than all the draws.</summary>
    public StreamPlan? Plan()
    {
        long byOccasion = (long)posterior.Occasions.Length * posterior.Categories.Length;
        long ofCovariance = covarianceOf.Length * (covarianceOf.Length + 1L);
        long cells = (FitSummaries.TablesByOccasion(posterior) * byOccasion) + ofCovariance;
        var plan = new StreamPlan(fit.Draws, cells);
        double drawBytes = sizeof(float) * (posterior.Places.Width + (double)ofCovariance);
        double cellBytes = (sizeof(double) * plan.Room) + Unsafe.SizeOf<RunningCell>();
        double streamedBytes = (plan.BlockLength * drawBytes) + (cells * cellBytes);
        return streamedBytes < fit.Draws * drawBytes ? plan : null;
    }

    /// <summary>The tables of <see cref="FitSummaries"/>, or null if some quantile was lost.</summary>
    public Summary[]? Run(StreamPlan plan)
    {
        using var states = new StateBlock(posterior, plan.BlockLength);
        long budget = fit.SpareBytes - states.Values.BytesInMemory;
        ImmutableArray<string> names = CovarianceDraws.NamesOf(fit, coordinates, covarianceOf);
        using var covariance = new CovarianceDraws(states.Shape, names, budget);
        budget -= covariance.BytesInMemory;
        List<RunningSummary> tables = [];
        try
        {
            foreach (Draws view in FitSummaries.TablesOf(states, coordinates, covariance))
            {
                tables.Add(new RunningSummary(view, plan, budget));
                budget -= tables[^1].BytesInMemory;
            }

            ProgressCounter counter = workers.Counter("drawing states", plan.Blocks);
            for (int block = 0; block < plan.Blocks; block++)
            {
                Draw(block * plan.BlockLength, plan.LengthOf(block), states, covariance);
                RunningSummary.Add(tables, block, workers);
                if (tables.Exists(table => table.IsLost))
                {
                    return null;
                }

                counter.Advance();
            }

            Summary[] finished = [.. tables.Select(table => table.Finish(workers)).OfType<Summary>()];
            return finished.Length == tables.Count ? finished : null;
        }
        finally
        {
            tables.ForEach(table => table.Dispose());
        }
    }

    private void Draw(int first, int count, StateBlock states, CovarianceDraws covariance)
    {
        long started = Stopwatch.GetTimestamp();
        states.FirstDraw = first;
        ConcurrentStack<ICovarianceFormer> busy = [];
        workers.For(count, null, TakeFormer, (former, i) =>
        {
            posterior.KeepStates(former.Replay, first + i, states.Values.RoomFor(i));
            covariance.Keep(former.FormAfterStates(first + i), i);
        });
        idle.PushRange([.. busy]);
        DrawingTime += Stopwatch.GetElapsedTime(started);

        ICovarianceFormer TakeFormer()
        {
            ICovarianceFormer former = idle.TryPop(out ICovarianceFormer? free)
                ? free
                : fit.Engine.NewCovarianceFormer(fit, posterior.Timeline.Schedule, coordinates, covarianceOf);
            busy.Push(former);
            return former;
        }
    }
}
