namespace Fenrir;

/// <summary>The covariate whose labels a model compares.</summary>
/// <param name="Covariate">Its name.</param>
/// <param name="Against">The label that the others are measured against. Null until it is settled.</param>
internal sealed record Compared(string Covariate, string? Against)
{
    /// <summary>Whether a component makes the labels differ.</summary>
    public bool IsModelledBy(Component part) =>
        part.Sharing?.Covariate == Covariate
        || (part is RegressionComponent { Sharing: not null } && part.Name == Covariate);

    public override string ToString() =>
        Against is null ? $"compares {Covariate}" : $"compares {Covariate} against '{Against}'";
}

/// <content>Models that compare groups.</content>
public sealed partial class Model
{
    internal Compared? Compared { get; private set; }

    /// <summary>Whether it asks what holds of series in general, which rests on how much they differ.</summary>
    internal bool HasSharedEffect => Compared is not null || Components.Any(part => part.AdmitsResponses);

    /// <summary>
    /// A copy that compares the labels of a covariate over time, for <c>Posterior.Comparison</c>. Unless one of its
    /// shared components uses that covariate, a fit adds those of the ready design: a curve for each group where the
    /// label is constant within a series, and a common effect with each series' own response where it changes.
    /// </summary>
    /// <param name="covariate">The covariate. Numbers count as labels.</param>
    /// <param name="against">
    /// The label that the others are measured against. By default it is the one that all series switch from, or else
    /// the first in order.
    /// </param>
    public Model Comparing(string covariate, string? against = null) =>
        string.IsNullOrWhiteSpace(covariate)
            ? throw new InputException("The covariate to compare has no name. Give it one.")
            : Change(copy => copy.Compared = new Compared(covariate, against));
}
