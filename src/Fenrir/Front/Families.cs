namespace Fenrir;

/// <summary>
/// The one place that says which family a model belongs to. No other file outside a family may name one.
/// </summary>
internal static class Families
{
    public static IEngine EngineFor(Design design) =>
        design.Space.Model.HasFactors ? new FactorEngine(design) : new KroneckerEngine(new Problem(design));

    /// <summary>A filter that has no fit, at the prior of a model whose parameters are fixed.</summary>
    public static IFrozenFilter FilterAtPrior(StateSpace space, string series) =>
        space.Model.HasFactors
            ? throw space.Model.OnlyWithFullCovariance("tracking without a fit")
            : TrackerStart.FromModel(space, series);

    /// <inheritdoc cref="FrozenFilter.ReaderOf"/>
    public static FilterReader ReaderOfFilters(
        StateSpace space,
        JsonPlace keys,
        Func<long, double[]> next,
        int version
    ) =>
        space.Model.HasFactors
            ? FrozenFactorFilter.ReaderOf(space, next)
            : FrozenFilter.ReaderOf(space, keys, next, version);
}
