namespace Fenrir;

/// <summary>What is wrong with a model's levels, for an effect between series.</summary>
internal enum LevelFault
{
    NoneOfTheirOwn,
    NoneShared,

    /// <summary>A level is shared by the very groups that the effect compares.</summary>
    SameGroups,
}

/// <summary>
/// Something that a user should know before trusting a fit, as facts. <see cref="FindingWords"/> words them.
/// </summary>
internal abstract record Finding
{
    /// <summary>A finding about the draws, where the others are about the model.</summary>
    public abstract record OfSampling : Finding;

    /// <summary>A finding that denies a fit the verdict "converged".</summary>
    public abstract record Failure : OfSampling;

    public sealed record NotMixed(Mixing Parameters, Mixing Cells, FitRecord Fit) : Failure;

    /// <summary>The fit has converged, but for cells that the verdict does not cover or can spare.</summary>
    public sealed record PartlyResolved(Convergence Convergence) : OfSampling;

    public sealed record Diverged(int Divergences, long Trajectories) : Failure;

    public sealed record ModeNotFound(ModeSearch Search) : Failure;

    public sealed record UnreliableBootstrap(double ZeroShare, double NoiseShare) : OfSampling;

    /// <summary>Starts or effects make up a share of a category's Ξ_N, which inflates its variance.</summary>
    public sealed record StartsAsNoise(string Category, double Share, double Inflation, StartMend Mend) : Finding;

    /// <summary>A period in steps, where the user may not know what the step is.</summary>
    public sealed record OddPeriod(SeasonComponent Season, TimeStep Step) : Finding;

    public sealed record AliasedHarmonics(SeasonComponent Season) : Finding;

    /// <summary>A shared effect of what is constant within each series, in a model with the wrong levels.</summary>
    public sealed record EffectBetweenSeries(string State, LevelFault Fault) : Finding;

    /// <summary>Categories that differ between series more than Σ allows, the first by this factor in sd.</summary>
    public sealed record SeriesDifferMore(string State, string[] Categories, double Factor) : Finding;

    /// <summary>Categories in which the groups that an effect compares move apart or together over time.</summary>
    public sealed record EffectChanges(string State, string[] Categories) : Finding;

    /// <summary>A drift shared by groups, whose series begin at different times.</summary>
    public sealed record StaggeredDrift(string Name) : Finding;

    /// <summary>
    /// A category that has lately risen steadily, in a model with no slope. It is a note, not a warning.
    /// </summary>
    public sealed record Trending(string Category, string Series) : Finding;

    /// <summary>A state whose covariate never changes in some series, or in all.</summary>
    public sealed record UnseenEffect(string State, Component Component, bool BesideLevel, string[] Series, bool InAll)
        : Finding;
}
