namespace Fenrir;

/// <summary>
/// The entries of A⁻¹ for one filter, in factors: the diagonal is D_t, and the entry for s before t is
/// c_t'Φ_{t−1}…Φ_{s+1} S_s. They follow from N, the later samples' information on the filtered mean.
/// </summary>
internal sealed class PrecisionTerms(int states, int samples)
{
    private readonly double[] information = new double[states * states];
    private readonly double[] product = new double[states * states];
    private readonly double[] pulled = new double[states];
    private readonly double[] forecast = new double[states];

    /// <summary>D = 1 / q + S'N S for each sample.</summary>
    public double[] Diagonals { get; } = new double[samples];

    /// <summary>c = G'(N S − D F) for each sample.</summary>
    public double[] Couplings { get; } = new double[samples * states];

    /// <summary>Φ = (I − S F')G for each sample.</summary>
    public double[] Carries { get; } = new double[samples * states * states];

    /// <summary>Writes the terms of one series.</summary>
    [MethodImpl(Jit.Hot)]
    public void Load(FilterGains own, SeriesRun run)
    {
        if (states == 1)
        {
            LoadOneState(own, run);
            return;
        }

        StepSequence steps = own.AllSteps;
        Array.Clear(information);
        for (int t = run.EndStep - 1; t >= run.FirstStep; t--)
        {
            double inverseQ = 1 / own.ForecastVariances[t];
            LoadStep(t, steps.F(t), steps.G(t), own.Gains.AsSpan(t * states, states), inverseQ);
            CarryBack(Carries.AsSpan(t * states * states, states * states), inverseQ);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static double Dot(ReadOnlySpan<double> spaced, int stride, ReadOnlySpan<double> other)
    {
        double sum = 0;
        for (int i = 0; i < other.Length; i++)
        {
            sum += spaced[i * stride] * other[i];
        }

        return sum;
    }

    [MethodImpl(Jit.Hot)]
    private void LoadOneState(FilterGains own, SeriesRun run)
    {
        StepSequence steps = own.AllSteps;
        double[] gains = own.Gains;
        double[] variances = own.ForecastVariances;
        double n = 0;
        for (int t = run.EndStep - 1; t >= run.FirstStep; t--)
        {
            double g = steps.Transitions[steps.Kinds[t]];
            double h = g * steps.Observations[t];
            double inverseQ = 1 / variances[t];
            double diagonal = inverseQ + (gains[t] * n * gains[t]);
            double carry = g - (gains[t] * h);
            Diagonals[t] = diagonal;
            Couplings[t] = (g * n * gains[t]) - (diagonal * h);
            Carries[t] = carry;
            n = (carry * carry * n) + (h * h * inverseQ);
        }
    }

    [MethodImpl(Jit.Inline)]
    private void LoadStep(
        int t,
        ReadOnlySpan<double> f,
        ReadOnlySpan<double> g,
        ReadOnlySpan<double> gain,
        double inverseQ
    )
    {
        for (int i = 0; i < states; i++)
        {
            pulled[i] = Dot(information.AsSpan(i * states), 1, gain);
            forecast[i] = Dot(g[i..], states, f);
        }

        Diagonals[t] = inverseQ + Dot(gain, 1, pulled);
        for (int j = 0; j < states; j++)
        {
            Couplings[(t * states) + j] = Dot(g[j..], states, pulled) - (Diagonals[t] * forecast[j]);
            for (int i = 0; i < states; i++)
            {
                Carries[(((t * states) + i) * states) + j] = g[(i * states) + j] - (gain[i] * forecast[j]);
            }
        }
    }

    /// <summary>N ← Φ'N Φ + G'F F'G / q.</summary>
    [MethodImpl(Jit.Inline)]
    private void CarryBack(ReadOnlySpan<double> carry, double inverseQ)
    {
        // N is symmetric, so the rows of the product are the columns of N Φ.
        for (int j = 0; j < states; j++)
        {
            for (int k = 0; k < states; k++)
            {
                product[(j * states) + k] = Dot(carry[j..], states, information.AsSpan(k * states, states));
            }
        }

        for (int i = 0; i < states; i++)
        {
            for (int j = 0; j < states; j++)
            {
                double carried = Dot(carry[i..], states, product.AsSpan(j * states, states));
                information[(i * states) + j] = carried + (forecast[i] * forecast[j] * inverseQ);
            }
        }
    }
}
