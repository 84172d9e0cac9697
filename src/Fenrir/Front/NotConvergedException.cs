namespace Fenrir;

/// <summary>
/// A fit was left to run until it converged, and did not. Give <see cref="FitOptions.Draws"/> to have a run of that
/// length returned whatever its verdict.
/// </summary>
public sealed class NotConvergedException : InvalidOperationException
{
    internal NotConvergedException(Posterior fit, ImmutableArray<Message> failures)
        : base(string.Join('\n', failures))
    {
        Fit = fit;
        Failures = failures;
    }

    /// <summary>The fit as it stood. Its results must not be relied on.</summary>
    public Posterior Fit { get; }

    /// <summary>What did not converge, and what to do about it.</summary>
    public ImmutableArray<Message> Failures { get; }
}
