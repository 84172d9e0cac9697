namespace Fenrir;

/// <summary>What an iteration of a chain is for. Warm-up is a run of windows, each about twice the last, and retunes between them.</summary>
internal readonly record struct WarmupStage(int Iteration, int Warmup)
{
    public bool IsWarmup => Iteration < Warmup;

    /// <summary>Whether a window starts here. For 300 iterations: at 0, 3, 6, 12, 25, 50, 100 and 200.</summary>
    public bool StartsWindow
    {
        get
        {
            int start = (int)(2L * Warmup / 3);
            while (start > Iteration)
            {
                start /= 2;
            }

            return Iteration == 0 || (start == Iteration && start >= 3);
        }
    }

    /// <summary>Whether a later metric, or this one, is built from this iteration.</summary>
    public bool FeedsAWindow => Iteration <= 2L * Warmup / 3;

    public bool Retunes => StartsWindow || Iteration == Warmup;

    /// <summary>The last two thirds of warm-up, whose draws are taken to be typical.</summary>
    public bool IsSettling => IsWarmup && Iteration >= Warmup / 3;
}
