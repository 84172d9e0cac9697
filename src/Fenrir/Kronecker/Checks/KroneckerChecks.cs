namespace Fenrir;

/// <summary>Where a fit contradicts the paper's model, or its bootstrap.</summary>
internal sealed class KroneckerChecks(FitRecord fit) : IModelChecks
{
    private Dictionary<int, SeriesEvidence>? evidence;

    public IEnumerable<Message> OfMethod() => fit.Settings is BootstrapSettings ? BootstrapReliability.Check(fit) : [];

    public IEnumerable<Message> OfModel(CancellationToken cancellation) =>
        [
            .. EffectAssumptions.Check(fit.Problem, Evidence(cancellation)),
            .. InitialStateConflict.Check(fit, cancellation),
        ];

    public EffectWidening? WideningOf(int state) => Evidence(CancellationToken.None).GetValueOrDefault(state)?.Widening;

    /// <summary>Threads that race here find the same.</summary>
    private Dictionary<int, SeriesEvidence> Evidence(CancellationToken cancellation) =>
        evidence ??= SeriesEvidence.OfEffects(fit, cancellation);
}
