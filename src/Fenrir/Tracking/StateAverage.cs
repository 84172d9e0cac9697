namespace Fenrir;

/// <summary>Some rows of states over a fit's draws, as the nearest MatrixNormal(M, C, Σ).</summary>
internal sealed class StateAverage(int states, int ratios, int draws)
{
    private readonly double[] drawn = new double[checked(draws * states * ratios)];

    /// <summary>M.</summary>
    public double[] Mean { get; } = new double[states * ratios];

    /// <summary>C.</summary>
    public double[] RowCovariance { get; } = new double[states * states];

    /// <summary>One draw's states, which the caller fills. <see cref="Settle"/> takes M from them.</summary>
    public MatrixSpan Drawn(int draw) => new(drawn.AsSpan(draw * Mean.Length, Mean.Length), states, ratios);

    /// <summary>Adds the C that a draw has, where its states are a mean and not a draw themselves.</summary>
    public void AddCovariance(ReadOnlySpan<double> covariance) =>
        Elementwise.AddScaled(RowCovariance, 1.0 / draws, covariance);

    /// <summary>Finds M, and adds the variance over the draws to C, as the nearest multiple of Σ.</summary>
    public void Settle(TrackedCovariance sigma)
    {
        for (int draw = 0; draw < draws; draw++)
        {
            Elementwise.AddScaled(Mean, 1.0 / draws, Drawn(draw).Data);
        }

        var pulled = new Matrix(states, ratios);
        for (int draw = 0; draw < draws; draw++)
        {
            MatrixSpan offset = Drawn(draw);
            Elementwise.AddScaled(offset.Data, -1, Mean);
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
}
