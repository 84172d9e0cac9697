namespace Fenrir;

/// <summary>
/// Draws a wide table's <see cref="SampleAxes"/>, steps along their <see cref="SpectrumLine"/>, and forgets them:
/// docs/mathematics.md, "Stretch of the spectrum".
/// </summary>
internal sealed class SpectrumMove(SampleAxes axes, SpectrumLine line) : IMove
{
    /// <summary>The change in ln s that was last proposed, or 0 if there was none.</summary>
    public double Reach { get; private set; }

    public void Apply(ref RandomSource random)
    {
        Reach = 0;
        if (!axes.TryDraw(ref random))
        {
            return;
        }

        // The line's sd is of the order of 1 / N.
        line.WriteFreeShares();
        double logRatio = Overrelaxation.Propose(line, ref random, spacing: 0.5 / axes.Count);
        Reach = double.IsNaN(logRatio) ? 0 : line.ScaleChange;
        if (Metropolis.Accepts(ref random, logRatio))
        {
            line.Keep();
        }
    }
}
