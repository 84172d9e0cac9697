namespace Fenrir;

/// <summary>
/// A run of states that share an <see cref="InitialSpread"/>: those of a component, or all of a raw model.
/// </summary>
/// <param name="Name">The component's name, or "states".</param>
/// <param name="StateNames">Its states.</param>
/// <param name="Spread">Their diagonal of C₀.</param>
internal sealed record InitialStateGroup(string Name, ImmutableArray<string> StateNames, InitialSpread Spread)
{
    public Parameter[] Parameters =>
        Spread.Parameters.Length switch
        {
            0 => [],
            1 => [new(Name, ParameterKind.InitialScale)],
            _ => [.. StateNames.Select(state => new Parameter(state, ParameterKind.InitialScale))],
        };
}
