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

        if (states == 2)
        {
            LoadTwoStates(own, run);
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

    /// <summary>The general steps written out, so that N stays in registers.</summary>
    [MethodImpl(Jit.Hot)]
    private void LoadTwoStates(FilterGains own, SeriesRun run)
    {
        StepSequence steps = own.AllSteps;
        double n00 = 0;
        double n01 = 0;
        double n11 = 0;
        for (int t = run.EndStep - 1; t >= run.FirstStep; t--)
        {
            ReadOnlySpan<double> g = steps.G(t);
            ReadOnlySpan<double> f = steps.F(t);
            ReadOnlySpan<double> gain = own.Gains.AsSpan(2 * t, 2);
            double inverseQ = 1 / own.ForecastVariances[t];

            // h = G'F, and the pull is N S.
            double h0 = (g[0] * f[0]) + (g[2] * f[1]);
            double h1 = (g[1] * f[0]) + (g[3] * f[1]);
            double pull0 = (n00 * gain[0]) + (n01 * gain[1]);
            double pull1 = (n01 * gain[0]) + (n11 * gain[1]);
            double diagonal = inverseQ + (gain[0] * pull0) + (gain[1] * pull1);
            Diagonals[t] = diagonal;
            Couplings[2 * t] = (g[0] * pull0) + (g[2] * pull1) - (diagonal * h0);
            Couplings[(2 * t) + 1] = (g[1] * pull0) + (g[3] * pull1) - (diagonal * h1);

            Span<double> carry = Carries.AsSpan(4 * t, 4);
            carry[0] = g[0] - (gain[0] * h0);
            carry[1] = g[1] - (gain[0] * h1);
            carry[2] = g[2] - (gain[1] * h0);
            carry[3] = g[3] - (gain[1] * h1);

            // m = N Φ, and then N ← Φ'm + h h' / q.
            double m00 = (n00 * carry[0]) + (n01 * carry[2]);
            double m01 = (n00 * carry[1]) + (n01 * carry[3]);
            double m10 = (n01 * carry[0]) + (n11 * carry[2]);
            double m11 = (n01 * carry[1]) + (n11 * carry[3]);
            n00 = (carry[0] * m00) + (carry[2] * m10) + (h0 * h0 * inverseQ);
            n01 = (carry[0] * m01) + (carry[2] * m11) + (h0 * h1 * inverseQ);
            n11 = (carry[1] * m01) + (carry[3] * m11) + (h1 * h1 * inverseQ);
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
