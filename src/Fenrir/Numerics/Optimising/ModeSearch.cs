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
/// <param name="LogDensity">ln p(Y, η) at the point reached, without the multinomial coefficients.</param>
/// <param name="Evaluations">The number of gradients taken.</param>
/// <param name="Status">Whether it converged.</param>
public readonly record struct ModeSearch(double LogDensity, long Evaluations, ModeStatus Status)
{
    /// <inheritdoc/>
    public override string ToString() =>
        $"log density {Wording.Show(LogDensity, "F3")} after {Wording.Count(Evaluations, "evaluation")} ({Status})";
}
