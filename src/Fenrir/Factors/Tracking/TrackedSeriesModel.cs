namespace Fenrir;

/// <summary>The states that one series' tracker follows. A baseline is one with the level that it is part of.</summary>
internal sealed class TrackedSeriesModel
{
    public TrackedSeriesModel(TrackedFactors factors)
    {
        Factors = factors;
        StateSpace whole = factors.Space;
        Own = whole.Only([.. whole.Parts.Where(part => part.Component.PartOf is null)]);
        Places =
        [
            .. from part in whole.Parts
            let own = Own.Parts.First(kept => kept.Component.Name == (part.Component.PartOf ?? part.Component.Name))
            from state in Enumerable.Range(own.FirstState, part.States)
            select state,
        ];
    }

    public TrackedFactors Factors { get; }

    public StateSpace Own { get; }

    /// <summary>Where each of the whole model's states lies among those.</summary>
    public int[] Places { get; }
}
