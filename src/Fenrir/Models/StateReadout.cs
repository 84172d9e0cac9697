namespace Fenrir;

/// <summary>
/// Turns the engine's states into those that results name. The engine measures a covariate from its centre x̄, so its
/// level is that at x̄; results give the level at 0, which is less by x̄ times the effect.
/// </summary>
internal sealed class StateReadout
{
    /// <summary>x̄ for each state, or 0.</summary>
    private readonly double[] centres;
    private readonly StateSpace.Part? level;

    public StateReadout(StateSpace.Part[] parts, int states)
    {
        level = Array.Find(parts, part => part.Component.IsLevel);
        centres = new double[states];
        foreach (StateSpace.Part part in parts)
        {
            centres[part.FirstState] = (part.Component as RegressionComponent)?.Centre ?? 0;
        }
    }

    /// <summary>The weights of the engine's states that give a named one.</summary>
    public double[] OfState(int state)
    {
        double[] weights =
            state == level?.FirstState ? Array.ConvertAll(centres, centre => 0 - centre) : new double[centres.Length];
        weights[state] = 1;
        return weights;
    }

    /// <summary>The weights of the engine's states that give a component's part of the signal F'Θ.</summary>
    public double[] OfPart(StateSpace.Part part, ReadOnlySpan<double> f)
    {
        double[] weights = part == level ? OfState(part.FirstState) : new double[centres.Length];
        for (int state = part.FirstState; state < part.FirstState + part.States; state++)
        {
            weights[state] = f[state] + centres[state];
        }

        return weights;
    }

    /// <summary>Takes Q rows, one for each of the engine's states, to those of the named states.</summary>
    public void Apply(MatrixSpan rows)
    {
        for (int state = 0; state < centres.Length; state++)
        {
            if (centres[state] != 0)
            {
                Elementwise.AddScaled(rows.Row(level!.FirstState), -centres[state], rows.Row(state));
            }
        }
    }
}
