namespace Fenrir;

/// <summary>
/// How far states may start from M₀: a diagonal of C₀, as one entry for all states or one for each. An entry is the
/// variance c itself, or the initial scale c × s. Since Σ is about s / 3, the latter says how large the starts are in
/// log-ratios, whatever Σ is.
/// </summary>
internal sealed record InitialSpread(ImmutableArray<Prior> Entries, bool IsScale)
{
    public static InitialSpread OfVariances(IEnumerable<double> variances, string name) =>
        new([.. variances.Select(variance => Prior.Fixed(Require.Positive(variance, name)))], IsScale: false);

    public static InitialSpread OfScales(IEnumerable<Prior> scales, string name) =>
        new([.. scales.Select(scale => Prior.ForScale(scale, name))], IsScale: true);

    /// <summary>The parameters that it adds to a model. Variances add none.</summary>
    public ImmutableArray<Prior> Parameters => IsScale ? Entries : [];

    public bool IsLearned => Entries.Any(entry => entry.IsLearned);

    /// <summary>The entry that holds for one of its states.</summary>
    public int EntryOf(int state) => Entries.Length == 1 ? 0 : state;

    public override string ToString()
    {
        IEnumerable<string> entries = Entries.Select(entry =>
            entry.IsLearned ? $"~ {entry}" : Wording.Show(entry.First, "G4")
        );
        return $"initial {(IsScale ? "scale" : "variance")} {string.Join(" and ", entries)}";
    }
}
