namespace Fenrir;

/// <summary>The kinds of message about models, fits and trackers.</summary>
internal static class Codes
{
    public static MessageKind BadInput { get; } = new("bad-input", Severity.Error);

    // Tables, wherever they came from.
    public static MessageKind EmptySamples { get; } = new("empty-samples", Severity.Note);
    public static MessageKind NeverAsked { get; } = new("never-asked", Severity.Note);
    public static MessageKind NeverCounted { get; } = new("never-counted", Severity.Note);
    public static MessageKind MissedVisits { get; } = new("missed-visits", Severity.Note);
    public static MessageKind Revised { get; } = new("revised", Severity.Note);
    public static MessageKind TableNote { get; } = new("table-note", Severity.Note);

    // What a model is given, or loses, to suit its table.
    public static MessageKind RegressionAdded { get; } = new("regression-added", Severity.Note);
    public static MessageKind DesignChosen { get; } = new("design-chosen", Severity.Note);
    public static MessageKind EffectVaries { get; } = new("effect-varies", Severity.Note);
    public static MessageKind TermAdded { get; } = new("term-added", Severity.Note);
    public static MessageKind UnusedCovariate { get; } = new("unused-covariate", Severity.Note);
    public static MessageKind HarmonicsDropped { get; } = new("harmonics-dropped", Severity.Note);

    // Models that are refused before sampling.
    public static MessageKind UnseenEffect { get; } = new("unseen-effect", Severity.Error);
    public static MessageKind ConfoundedEffects { get; } = new("confounded-effects", Severity.Error);
    public static MessageKind SamplesAsSubjects { get; } = new("samples-as-subjects", Severity.Error);
    public static MessageKind DriftOrigin { get; } = new("drift-origin", Severity.Error);
    public static MessageKind SeasonPeriod { get; } = new("season-period", Severity.Error);
    public static MessageKind NothingToShare { get; } = new("nothing-to-share", Severity.Error);
    public static MessageKind NeedsFullCovariance { get; } = new("needs-full-covariance", Severity.Error);
    public static MessageKind TooDeep { get; } = new("too-deep", Severity.Error);

    // The verdict.
    public static MessageKind NotConverged { get; } = new("not-converged", Severity.Warning);
    public static MessageKind Divergences { get; } = new("divergences", Severity.Warning);
    public static MessageKind ModeNotFound { get; } = new("mode-not-found", Severity.Warning);
    public static MessageKind BootstrapUnsound { get; } = new("bootstrap-unsound", Severity.Warning);
    public static MessageKind PartlyConverged { get; } = new("partly-converged", Severity.Warning);
    public static MessageKind FaultySampler { get; } = new("faulty-sampler", Severity.Warning);

    // What a fit shows of its model.
    public static MessageKind InitialVariance { get; } = new("initial-variance", Severity.Warning);
    public static MessageKind EffectChanges { get; } = new("effect-changes", Severity.Warning);
    public static MessageKind EffectWidened { get; } = new("effect-widened", Severity.Note);
    public static MessageKind EffectsLeftOut { get; } = new("effects-left-out", Severity.Note);
    public static MessageKind MissingSlope { get; } = new("missing-slope", Severity.Note);

    // Uses of a fit.
    public static MessageKind EarlyFirstFit { get; } = new("early-first-fit", Severity.Note);
    public static MessageKind UnknownSeries { get; } = new("unknown-series", Severity.Error);
    public static MessageKind UnknownCategories { get; } = new("unknown-categories", Severity.Error);
    public static MessageKind TimeLeap { get; } = new("time-leap", Severity.Error);

    // Saved trackers.
    public static MessageKind StateRestarted { get; } = new("state-restarted", Severity.Note);
    public static MessageKind StateOfOtherFit { get; } = new("state-of-other-fit", Severity.Error);
    public static MessageKind StateInUse { get; } = new("state-in-use", Severity.Error);
    public static MessageKind StateNotSaved { get; } = new("state-not-saved", Severity.Warning);
}
