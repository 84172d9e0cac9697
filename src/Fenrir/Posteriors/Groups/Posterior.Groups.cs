using System.Collections.Concurrent;

namespace Fenrir;

/// <content>The comparison of groups.</content>
public sealed partial class Posterior
{
    /// <summary>By the name of their coordinates.</summary>
    private readonly ConcurrentDictionary<string, GroupComparison> comparisons = [];
    private GroupCurves? curves;

    /// <summary>
    /// The groups over time, for a model that is <see cref="Model.Comparing"/> them. The coordinates are CLR by
    /// default.
    /// </summary>
    public GroupComparison Comparison(Coordinates? coordinates = null)
    {
        Compared compared = Model.Compared
            ?? throw new InputException(words =>
                $"The model compares no groups. Fit one with {words(Setting.Compare)}."
            );
        Coordinates view = coordinates ?? Coordinates.Clr;
        return atSamples?.Comparison(view)
            ?? comparisons.GetOrAdd($"{view}", _ =>
                new(compared.Covariate, LazyInitializer.EnsureInitialized(ref curves, () => new(this)), view)
            );
    }
}
