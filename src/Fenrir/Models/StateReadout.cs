namespace Fenrir;

/// <summary>
/// Turns the engine's states into those that results name. The engine measures a covariate from its centre x̄, so its
/// level is that at x̄; results give the level at 0, which is less by x̄ times the effect.
/// </summary>
internal sealed class StateReadout
{
    private readonly int states;
    private readonly (int Effect, int Level, double Centre)[] centred;

    public StateReadout(StateSpace.Part[] parts, int states)
    {
        this.states = states;
        Component[] components = Array.ConvertAll(parts, part => part.Component);
        centred =
        [
            .. from part in parts
            let centre = (part.Component as RegressionComponent)?.Centre ?? 0
            where centre != 0 && part.Component.LevelAmong(components) is not null
            let level = parts[Array.IndexOf(components, part.Component.LevelAmong(components))]
            select (part.FirstState, level.FirstState, centre),
        ];
    }

    /// <summary>The weights of the engine's states that give a named one.</summary>
    public double[] OfState(int state)
    {
        double[] weights = new double[states];
        foreach ((int effect, _, double centre) in centred.Where(entry => entry.Level == state))
        {
            weights[effect] = -centre;
        }

        weights[state] = 1;
        return weights;
    }

    /// <summary>The weights of the engine's states that give a component's part of the signal F'Θ.</summary>
    public double[] OfPart(StateSpace.Part part, ReadOnlySpan<double> f)
    {
        double[] weights = OfState(part.FirstState);
        f.Slice(part.FirstState, part.States).CopyTo(weights.AsSpan(part.FirstState));
        foreach ((int effect, _, double centre) in centred.Where(entry => entry.Effect == part.FirstState))
        {
            weights[effect] += centre;
        }

        return weights;
    }

    /// <summary>Takes Q rows, one for each of the engine's states, to those of the named states.</summary>
    public void Apply(MatrixSpan rows)
    {
        foreach ((int effect, int level, double centre) in centred)
        {
            Elementwise.AddScaled(rows.Row(level), -centre, rows.Row(effect));
        }
    }
}
