namespace Fenrir;

/// <summary>
/// Draws a wide table's <see cref="SampleAxes"/>, steps along their <see cref="SpectrumLine"/>, and forgets them:
/// docs/mathematics.md, "Stretch of the spectrum".
/// </summary>
internal sealed class SpectrumMove(SampleAxes axes, SpectrumLine line) : IMove
{
    /// <summary>The square of the last proposed change in ln s, times its chance of being accepted.</summary>
    public double SquaredReach { get; private set; }

    public void Apply(ref RandomSource random)
    {
        SquaredReach = 0;
        if (!axes.TryDraw(ref random))
        {
            return;
        }

        // The line's sd is of the order of 1 / N.
        line.WriteFreeShares();
        double logRatio = Overrelaxation.Propose(line, ref random, spacing: 0.5 / axes.Count);
        SquaredReach = double.IsNaN(logRatio) ? 0 : Math.Exp(Math.Min(0, logRatio)) * Math.Pow(line.ScaleChange, 2);
        if (Metropolis.Accepts(ref random, logRatio))
        {
            line.Keep();
        }
    }
}
