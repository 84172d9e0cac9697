namespace Fenrir;

/// <summary>
/// A Metropolis–Hastings step whose proposal leaves a multivariate t unchanged, so that it is accepted by how well that
/// t fits.
/// </summary>
internal sealed class StudentProposal(int size)
{
    /// <summary>Tails heavy enough that the chain does not stick where the fit is too narrow.</summary>
    private const double TailFreedom = 8;

    /// <summary>
    /// Proposals lean to the far side of the centre, which offsets the correlation that rejections add.
    /// </summary>
    private const double Swing = -0.5;

    private readonly double[] trial = new double[size];
    private readonly double[] offset = new double[size];

    public double[] Centre { get; } = new double[size];

    /// <summary>U, with U'U the t's scale matrix.</summary>
    public Matrix Root { get; } = new(size, size);

    public AcceptanceTally Tally { get; } = new();

    /// <summary>Moves the point, whose log density is given, and returns the new one.</summary>
    public double Update(ILogDensity density, ref RandomSource random, Span<double> point, double value)
    {
        // A t is a normal of random variance. Given that variance, an autoregressive step leaves the t unchanged.
        double shape = 0.5 * (TailFreedom + size);
        double distanceHere = TailFreedom + SquaredDistance(point);
        double variance = 0.5 * distanceHere / LogGammaSampler.NextGamma(ref random, shape);
        double spread = Math.Sqrt(variance * (1 - (Swing * Swing)));
        Elementwise.Combine(-1, Centre, point, trial);
        Elementwise.Combine(Swing, trial, Centre, trial);
        for (int i = 0; i < size; i++)
        {
            Elementwise.AddScaled(trial, spread * NormalSampler.Next(ref random), Root.Row(i));
        }

        double reached = density.At(trial);
        double distanceThere = TailFreedom + SquaredDistance(trial);
        double logProposalRatio = shape * Math.Log(distanceThere / distanceHere);
        if (!Tally.Accepts(ref random, reached - value + logProposalRatio))
        {
            return value;
        }

        trial.CopyTo(point);
        return reached;
    }

    private double SquaredDistance(ReadOnlySpan<double> point)
    {
        Elementwise.Combine(-1, Centre, point, offset);
        Dense.SolveUpperTransposed(Root.Span, new MatrixSpan(offset, size, 1));
        return Elementwise.Dot(offset, offset);
    }
}
