namespace Fenrir;

/// <summary>A fit, even if it did not converge, since its results then show what went wrong.</summary>
/// <param name="Fit">The fit.</param>
/// <param name="Failures">Why it did not converge, if it was left to.</param>
internal sealed record FitAttempt(Posterior Fit, ImmutableArray<Message> Failures) : IDisposable
{
    public static FitAttempt Of(Func<Posterior> fit)
    {
        try
        {
            return new(fit(), []);
        }
        catch (NotConvergedException unconverged)
        {
            return new(unconverged.Fit, unconverged.Failures);
        }
    }

    /// <summary>The fit's messages, with its failures as errors. They do not keep the fit in memory.</summary>
    public ImmutableArray<Message> Messages(CancellationToken cancellation) =>
        [
            .. Failures
                .Concat(Fit.Diagnose(cancellation).Messages.Where(message => !HasFailure(message.Code)))
                .Select(message => message.Detached()),
        ];

    public void Dispose() => Fit.Dispose();

    private bool HasFailure(string code) => Failures.Any(failure => failure.Code == code);
}
