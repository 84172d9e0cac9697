namespace Fenrir;

/// <summary>
/// An independence Metropolis–Hastings step that proposes from an equal mixture of t distributions, one at each of some
/// modes. It keeps any density, whether or not those are its modes: docs/mathematics.md, "Jumps between modes".
/// </summary>
internal sealed class ModeJump(int size)
{
    /// <summary>The modes shift as the rest of the chain moves, so the tails are heavy.</summary>
    private const double TailFreedom = 4;

    private readonly double[] trial = new double[size];
    private readonly double[] scratch = new double[size];

    /// <summary>With fewer than two there is nowhere to jump, and the step costs nothing.</summary>
    public LocalMode[] Modes { get; set; } = [];

    /// <summary>Moves the point, whose log density is given, and returns the new one.</summary>
    public double Update(ILogDensity density, ref RandomSource random, Span<double> point, double value)
    {
        if (Modes.Length < 2)
        {
            return value;
        }

        LocalMode mode = Modes[(int)(Modes.Length * random.NextUniform())];
        double spread = Math.Sqrt(0.5 * TailFreedom / LogGammaSampler.NextGamma(ref random, 0.5 * TailFreedom));
        mode.Centre.CopyTo(trial, 0);
        for (int i = 0; i < size; i++)
        {
            Elementwise.AddScaled(trial, spread * NormalSampler.Next(ref random), mode.Root.Row(i));
        }

        double reached = density.At(trial);
        if (!Metropolis.Accepts(ref random, reached - value + LogProposal(point) - LogProposal(trial)))
        {
            return value;
        }

        trial.CopyTo(point);
        return reached;
    }

    /// <summary>The log density of the mixture, less a constant.</summary>
    public double LogProposal(ReadOnlySpan<double> point)
    {
        double sum = 0;
        foreach (LocalMode mode in Modes)
        {
            double tail = (TailFreedom + size) * Math.Log(1 + (mode.SquaredDistance(point, scratch) / TailFreedom));
            sum += Math.Exp(-0.5 * (Dense.LogDeterminant(mode.Root.Span) + tail));
        }

        return Math.Log(sum);
    }
}
