namespace Fenrir;

/// <summary>How a search for the mode ended.</summary>
public enum ModeStatus
{
    /// <summary>The gain still predicted is below the tolerance.</summary>
    Converged,

    /// <summary>It ran out of evaluations. The point is the best so far.</summary>
    EvaluationLimit,

    /// <summary>No step improved the density, though a gain was still predicted.</summary>
    Stalled,
}

/// <summary>The outcome of a search for the mode of η.</summary>
public readonly struct ModeSearch
{
    internal ModeSearch(double logDensity, long evaluations, ModeStatus status)
    {
        LogDensity = logDensity;
        Evaluations = evaluations;
        Status = status;
    }

    /// <summary>ln p(Y, η) at the point reached, without the multinomial coefficients.</summary>
    public double LogDensity { get; }

    /// <summary>The number of gradients taken.</summary>
    public long Evaluations { get; }

    /// <summary>Whether it converged.</summary>
    public ModeStatus Status { get; }

    /// <inheritdoc/>
    public override string ToString() =>
        $"log density {Wording.Show(LogDensity, "F3")} after {Wording.Count(Evaluations, "evaluation")} ({Status})";
}
