namespace Fenrir;

/// <summary>
/// What an iteration of a chain is for. Warm-up is a run of windows, each about twice the last, and retunes between
/// them.
/// </summary>
internal readonly record struct WarmupStage(int Iteration, int Warmup)
{
    /// <summary>A shorter window would show nothing but noise.</summary>
    private const int ShortestWindow = 3;

    public static WarmupStage FirstKept(int warmup) => new(warmup, warmup);

    /// <summary>Any iteration after the first that is kept.</summary>
    public static WarmupStage Settled => new(1, 0);

    public bool IsWarmup => Iteration < Warmup;

    /// <summary>Whether this is the first iteration that is kept.</summary>
    public bool EndsWarmup => Iteration == Warmup;

    /// <summary>Whether a window starts here. For 300 iterations: at 0, 3, 6, 12, 25, 50, 100 and 200.</summary>
    public bool StartsWindow
    {
        get
        {
            int start = LastWindowStart;
            while (start > Iteration)
            {
                start /= 2;
            }

            return Iteration == 0 || (start == Iteration && start >= ShortestWindow);
        }
    }

    /// <summary>Whether a later metric, or this one, is built from this iteration.</summary>
    public bool FeedsAWindow => Iteration <= LastWindowStart;

    /// <summary>
    /// Early, so that the chain is tuned in the mode that matters, and again once it has settled: at 25 and 200 of 300.
    /// </summary>
    public bool SeeksModes =>
        Iteration > 0 && StartsWindow && (Iteration == LastWindowStart || Iteration == LastWindowStart / 8);

    public bool Retunes => StartsWindow || EndsWarmup;

    /// <summary>The last two thirds of warm-up, whose draws are taken to be typical.</summary>
    public bool IsSettling => IsWarmup && Iteration >= Warmup / 3;

    /// <summary>The last third tunes the step sizes to a metric that no longer changes.</summary>
    private int LastWindowStart => (int)(2L * Warmup / 3);
}
