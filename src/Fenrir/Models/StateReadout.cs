namespace Fenrir;

/// <summary>
/// Turns the engine's states into those that results name. A level's results include any baseline that is part of it.
/// And the engine measures a covariate from its centre x̄, so its level is that at x̄; results give the level at 0,
/// which is less by x̄ times the effect.
/// </summary>
internal sealed class StateReadout
{
    private readonly string[] engineNames;

    /// <summary>Each adds a multiple of one of the engine's states to a named level.</summary>
    private readonly (int Source, int Level, double Weight)[] additions;

    public StateReadout(StateSpace.Part[] parts, ImmutableArray<string> stateNames)
    {
        engineNames = [.. stateNames];
        Component[] components = Array.ConvertAll(parts, part => part.Component);
        int NamedStateOf(Component level) =>
            (
                Array.Find(parts, part => part.Component.Name == level.PartOf)
                ?? parts[Array.IndexOf(components, level)]
            ).FirstState;
        StateSpace.Part[] baselines = Array.FindAll(parts, part => part.Component.PartOf is not null);
        Parts = [.. parts.Except(baselines)];
        // The states of a course mean nothing one by one, so results give only its contribution.
        Names = stateNames
            .RemoveRange(baselines.Select(part => part.Component.Name))
            .RemoveRange(components.OfType<CourseComponent>().SelectMany(course => course.StateNames));
        additions =
        [
            .. baselines.Select(part => (part.FirstState, NamedStateOf(part.Component), 1.0)),
            .. from part in parts
            let effect = (part.Component as ResponseComponent)?.Effect ?? part.Component
            let centre = (effect as RegressionComponent)?.Centre ?? 0
            let level = part.Component.LevelAmong(components)
            where centre != 0 && level is not null
            select (part.FirstState, NamedStateOf(level), -centre),
        ];
    }

    /// <summary>The states that results name.</summary>
    public ImmutableArray<string> Names { get; }

    /// <summary>The components that results name.</summary>
    public ImmutableArray<StateSpace.Part> Parts { get; }

    /// <summary>The engine's place for a named state.</summary>
    public int PlaceOf(string name) => Array.IndexOf(engineNames, Names[Wording.IndexOf(name, Names, "state")]);

    /// <summary>The weights of the engine's states that give the named one at a place.</summary>
    public double[] OfState(int state)
    {
        double[] weights = new double[engineNames.Length];
        foreach ((int source, _, double weight) in additions.Where(entry => entry.Level == state))
        {
            weights[source] = weight;
        }

        weights[state] = 1;
        return weights;
    }

    /// <summary>The weights of the engine's states that give a component's part of the signal F'Θ.</summary>
    public double[] OfPart(StateSpace.Part part, ReadOnlySpan<double> f)
    {
        double[] weights = OfState(part.FirstState);
        f.Slice(part.FirstState, part.States).CopyTo(weights.AsSpan(part.FirstState));
        // What a covariate's centre takes from the level belongs to the regression.
        foreach ((int source, _, double weight) in additions.Where(entry => entry.Source == part.FirstState))
        {
            weights[source] -= weight;
        }

        return weights;
    }

    /// <summary>Takes Q rows, one for each of the engine's states, to those of the named states.</summary>
    public void Apply(MatrixSpan rows)
    {
        foreach ((int source, int level, double weight) in additions)
        {
            Elementwise.AddScaled(rows.Row(level), weight, rows.Row(source));
        }
    }
}
