namespace Fenrir.Kernels;

/// <summary>
/// The half of the Kalman filter that does not depend on the data: R = G C G' + W, q = γ + F'R F, S = R F / q, C = R −
/// q S S'.
/// </summary>
public static class CovarianceFilter
{
    /// <summary>A denominator kept within this and its inverse leaves room for a step's products.</summary>
    private const double LargestDenominator = 1e60;

    /// <summary>Filters one series.</summary>
    /// <param name="steps">The series' steps.</param>
    /// <param name="covariance">Q × Q: C₀ on entry, and the last C on return.</param>
    /// <param name="gains">Receives S: Q numbers for each step, zero where there is no sample.</param>
    /// <param name="forecastVariances">Receives q for each step, infinite where there is no sample.</param>
    /// <param name="history">Empty, or receives C after each step.</param>
    /// <param name="workspace">Q × Q doubles.</param>
    [MethodImpl(Jit.Hot)]
    public static void Run(
        in StepSequence steps,
        Span<double> covariance,
        Span<double> gains,
        Span<double> forecastVariances,
        Span<double> history,
        Span<double> workspace
    )
    {
        int states = steps.States;
        int square = states * states;
        Check.That(
            covariance.Length == square && workspace.Length >= square,
            "The covariance and the workspace must be Q × Q."
        );
        Check.That(
            gains.Length == steps.Length * states && forecastVariances.Length == steps.Length,
            "The gains and variances need one entry for each step."
        );
        Check.That(
            history.IsEmpty || history.Length == steps.Length * square,
            "The history must be empty, or hold Q × Q for each step."
        );
        if (states == 1)
        {
            RunOne(steps, covariance, gains, forecastVariances, history);
        }
        else if (states == 2)
        {
            RunTwo(steps, covariance, gains, forecastVariances, history);
        }
        else if (states <= BandedCovarianceFilter.MostStates)
        {
            BandedCovarianceFilter.Run(steps, covariance, gains, forecastVariances, history);
        }
        else
        {
            RunAny(steps, covariance, gains, forecastVariances, history, workspace);
        }
    }

    /// <summary>Takes R to C, writes S and returns q. The scratch is left holding R F.</summary>
    [MethodImpl(Jit.Hot)]
    internal static double Observe(
        ReadOnlySpan<double> f,
        double gamma,
        Span<double> covariance,
        Span<double> gain,
        Span<double> scratch
    )
    {
        int states = f.Length;
        if (double.IsPositiveInfinity(gamma))
        {
            gain.Clear();
            return gamma;
        }

        double q = gamma;
        for (int i = 0; i < states; i++)
        {
            double sum = 0;
            for (int j = 0; j < states; j++)
            {
                sum += covariance[(i * states) + j] * f[j];
            }

            scratch[i] = sum;
            q += sum * f[i];
        }

        for (int i = 0; i < states; i++)
        {
            gain[i] = scratch[i] / q;
        }

        // Joseph's correction, zero in exact arithmetic, restores C F = γ S where a long gap has made R huge.
        for (int i = 0; i < states; i++)
        {
            Span<double> row = covariance.Slice(i * states, states);
            double excess = -gamma * gain[i];
            for (int j = 0; j < states; j++)
            {
                row[j] -= gain[i] * scratch[j];
                excess += row[j] * f[j];
            }

            for (int j = 0; j <= i; j++)
            {
                row[j] -= excess * gain[j];
                covariance[(j * states) + i] = row[j];
            }
        }

        return q;
    }

    [MethodImpl(Jit.Hot)]
    private static void RunAny(
        in StepSequence steps,
        Span<double> covariance,
        Span<double> gains,
        Span<double> variances,
        Span<double> history,
        Span<double> workspace
    )
    {
        int states = steps.States;
        for (int t = 0; t < steps.Length; t++)
        {
            SmallMatrix.Propagate(states, steps.G(t), covariance, steps.W(t), covariance, workspace);
            Span<double> gain = gains.Slice(t * states, states);
            variances[t] = Observe(steps.F(t), steps.ObservationVariances[t], covariance, gain, workspace);
            if (!history.IsEmpty)
            {
                covariance.CopyTo(history[(t * states * states)..]);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void RunOne(
        in StepSequence steps,
        Span<double> covariance,
        Span<double> gains,
        Span<double> variances,
        Span<double> history
    )
    {
        // C is carried as a fraction, which takes the division off the chain from one step to the next.
        // Within a step, r and q are the numerators of R and q over the same denominator.
        double numerator = covariance[0];
        double denominator = 1;
        for (int t = 0; t < variances.Length; t++)
        {
            int kind = steps.Kinds[t];
            double g = steps.Transitions[kind];
            double f = steps.Observations[t];
            double gamma = steps.ObservationVariances[t];
            double r = (g * g * numerator) + (steps.StateVariances[kind] * denominator);
            if (double.IsPositiveInfinity(gamma))
            {
                gains[t] = 0;
                variances[t] = gamma;
                numerator = r;
            }
            else
            {
                double q = (gamma * denominator) + (f * f * r);
                gains[t] = r * f / q;
                variances[t] = q / denominator;
                numerator = r * gamma;
                denominator = q;
            }

            if (denominator is > LargestDenominator or < 1 / LargestDenominator)
            {
                numerator /= denominator;
                denominator = 1;
            }

            if (!history.IsEmpty)
            {
                history[t] = numerator / denominator;
            }
        }

        covariance[0] = numerator / denominator;
    }

    [MethodImpl(Jit.Hot)]
    private static void RunTwo(
        in StepSequence steps,
        Span<double> covariance,
        Span<double> gains,
        Span<double> variances,
        Span<double> history
    )
    {
        double c00 = covariance[0];
        double c01 = covariance[1];
        double c11 = covariance[3];
        for (int t = 0; t < variances.Length; t++)
        {
            ReadOnlySpan<double> g = steps.Transitions.Slice(4 * steps.Kinds[t], 4);
            ReadOnlySpan<double> w = steps.StateVariances.Slice(4 * steps.Kinds[t], 4);
            double f0 = steps.Observations[2 * t];
            double f1 = steps.Observations[(2 * t) + 1];
            double gamma = steps.ObservationVariances[t];

            // A = G C, and then R = A G' + W takes the place of C.
            double a00 = Fma(g[0], c00, g[1] * c01);
            double a01 = Fma(g[0], c01, g[1] * c11);
            double a10 = Fma(g[2], c00, g[3] * c01);
            double a11 = Fma(g[2], c01, g[3] * c11);
            c00 = Fma(a00, g[0], Fma(a01, g[1], w[0]));
            c01 = Fma(a00, g[2], Fma(a01, g[3], w[1]));
            c11 = Fma(a10, g[2], Fma(a11, g[3], w[3]));

            double s0 = 0;
            double s1 = 0;
            double q = gamma;
            if (!double.IsPositiveInfinity(gamma))
            {
                // For two states C = (γ R + |R| F⊥ F⊥') / q, with no cancellation against a huge R.
                double r0 = Fma(c00, f0, c01 * f1);
                double r1 = Fma(c01, f0, c11 * f1);
                double determinant = Math.Max(0, Fma(c00, c11, -c01 * c01));
                q = Fma(r0, f0, Fma(r1, f1, gamma));
                double inverse = 1 / q;
                s0 = r0 * inverse;
                s1 = r1 * inverse;
                c00 = Fma(determinant, f1 * f1, gamma * c00) * inverse;
                c01 = Fma(determinant, -f0 * f1, gamma * c01) * inverse;
                c11 = Fma(determinant, f0 * f0, gamma * c11) * inverse;
            }

            gains[2 * t] = s0;
            gains[(2 * t) + 1] = s1;
            variances[t] = q;
            if (!history.IsEmpty)
            {
                history[4 * t] = c00;
                history[(4 * t) + 1] = c01;
                history[(4 * t) + 2] = c01;
                history[(4 * t) + 3] = c11;
            }
        }

        covariance[0] = c00;
        covariance[1] = c01;
        covariance[2] = c01;
        covariance[3] = c11;
    }

    [MethodImpl(Jit.Inline)]
    private static double Fma(double a, double b, double c) => double.MultiplyAddEstimate(a, b, c);
}
