namespace Fenrir;

/// <summary>Some rows of states over a fit's draws, as the nearest MatrixNormal(M, C, Σ).</summary>
internal sealed class StateAverage(int states, int ratios, int draws)
{
    /// <summary>The share of the draws within the radius that a tracker's intervals should match.</summary>
    private const double Covered = 0.95;

    /// <summary>
    /// The square of the most that a draw counts for, in those radii. A normal all but never gets there.
    /// </summary>
    private const double FarthestSquared = 4;

    private readonly double[] drawn = new double[checked(draws * states * ratios)];

    private double weightSum;

    /// <summary>M.</summary>
    public double[] Mean { get; } = new double[states * ratios];

    /// <summary>C.</summary>
    public double[] RowCovariance { get; } = new double[states * states];

    /// <summary>One draw's states, which the caller fills. <see cref="Settle"/> takes M from them.</summary>
    public MatrixSpan Drawn(int draw) => new(drawn.AsSpan(draw * Mean.Length, Mean.Length), states, ratios);

    /// <summary>
    /// Averages in the C that a draw has, where its states are a mean and not a draw themselves. C multiplies Σ, so it
    /// counts by the size of that draw's.
    /// </summary>
    public void AddCovariance(ReadOnlySpan<double> covariance, double sizeOfCovariance)
    {
        weightSum += sizeOfCovariance;
        double share = sizeOfCovariance / weightSum;
        Elementwise.Scale(1 - share, RowCovariance, RowCovariance);
        Elementwise.AddScaled(RowCovariance, share, covariance);
    }

    /// <summary>Finds M, and adds the variance over the draws to C, as the nearest multiple of Σ.</summary>
    public void Settle(TrackedCovariance sigma)
    {
        for (int draw = 0; draw < draws; draw++)
        {
            Elementwise.AddScaled(Mean, 1.0 / draws, Drawn(draw).Data);
        }

        for (int draw = 0; draw < draws; draw++)
        {
            Elementwise.AddScaled(Drawn(draw).Data, -1, Mean);
        }

        var pulled = new Matrix(states, ratios);
        PullInOutliers(sigma, pulled);
        for (int draw = 0; draw < draws; draw++)
        {
            MatrixSpan offset = Drawn(draw);
            Dense.Multiply(offset, sigma.Precision.Span, pulled.Span);
            for (int i = 0; i < states; i++)
            {
                for (int j = 0; j < states; j++)
                {
                    double product = Elementwise.Dot(offset.Row(i), pulled.Row(j));
                    RowCovariance[(i * states) + j] += product / ((double)draws * ratios);
                }
            }
        }
    }

    /// <summary>
    /// Where the counts leave a scale open the tails are so heavy that one draw could double the variance.
    /// </summary>
    private void PullInOutliers(TrackedCovariance sigma, Matrix pulled)
    {
        var squares = new Matrix(states, draws);
        for (int draw = 0; draw < draws; draw++)
        {
            Dense.Multiply(Drawn(draw), sigma.Precision.Span, pulled.Span);
            for (int state = 0; state < states; state++)
            {
                squares[state, draw] = Elementwise.Dot(Drawn(draw).Row(state), pulled.Row(state));
            }
        }

        double[] limits = [.. Enumerable.Range(0, states).Select(LimitOf)];
        for (int draw = 0; draw < draws; draw++)
        {
            double excess = limits.Select((limit, state) => limit > 0 ? squares[state, draw] / limit : 0).Max();
            Elementwise.Scale(1 / Math.Sqrt(Math.Max(1, excess)), Drawn(draw).Data, Drawn(draw).Data);
        }

        double LimitOf(int state) =>
            FarthestSquared * squares.Row(state).ToArray().Order().ElementAt((int)(Covered * draws));
    }
}
