namespace Fenrir;

/// <summary>How one chain went.</summary>
internal sealed record ChainReport(
    int Number,
    int Divergences = 0,
    double StepSize = 0,
    double Length = 0,
    double Acceptance = 1,
    long Gradients = 0,
    int Thinning = 1,
    ModeSearch? Mode = null
)
{
    /// <summary>Those of η among which the divergences were counted, if not one for each iteration.</summary>
    public long? Trajectories { get; init; }

    /// <summary>The iterations of a longer warm-up, if its first run was dropped for one.</summary>
    public int SecondWarmup { get; init; }

    /// <summary>The iterations of its shorter warm-up, if it started from an earlier fit.</summary>
    public int? ResumedWarmup { get; init; }
}

/// <summary>A Markov chain of some family.</summary>
internal interface IChain
{
    ReadOnlySpan<double> Parameters { get; }

    /// <summary>
    /// Before its first iteration, moves it far from the usual start, towards a mode that others may miss.
    /// </summary>
    void Disperse() { }

    /// <summary>Before its first iteration, moves it to a draw of an earlier fit.</summary>
    void Resume(WarmStart start, int draw) => throw new NotSupportedException("Only exact chains resume.");

    void Advance(WarmupStage stage);

    /// <summary>Writes where it is, besides its parameters, as its engine keeps a draw.</summary>
    void Pack(Span<float> target);

    ChainReport Report(int number);

    /// <summary>Answers divergences, and forgets them. A chain with no trajectories has nothing to do.</summary>
    void TakeSmallerSteps() { }
}
