namespace Fenrir;

/// <summary>A model's states on some schedule, by how the sampler treats them.</summary>
/// <param name="Own">Those that each series has for itself, which the smoother integrates out.</param>
/// <param name="Fixed">Those whose starts settle their paths, and so are coefficients of a regression.</param>
/// <param name="Shared">Those that series share, and that move.</param>
internal sealed record Layers(StateLayer Own, StateLayer[] Fixed, StateLayer[] Shared)
{
    public IEnumerable<StateLayer> Others => Fixed.Concat(Shared);

    public static Layers Of(Design design, Schedule schedule)
    {
        // With one series an effect is as good as shared.
        bool IsOwn(StateSpace.Part part) =>
            part.Component.Sharing is null && !(design.Counts.Series.Length == 1 && part.Component.IsEffect);
        StateLayer LayerOf(StateSpace.Part part) =>
            new(
                part.Component.Sharing is null
                    ? StateProcess.Own(schedule, [part])
                    : StateProcess.Shared(schedule, part, design.CommonClock),
                schedule
            );

        StateLayer[] others = [.. design.Space.Parts.Where(part => !IsOwn(part)).Select(LayerOf)];
        return new(
            new StateLayer(StateProcess.Own(schedule, [.. design.Space.Parts.Where(IsOwn)]), schedule),
            Array.FindAll(others, layer => !layer.Moves),
            Array.FindAll(others, layer => layer.Moves)
        );
    }
}
