namespace Fenrir.Kernels;

/// <summary>
/// Backward sampling, from filtered means to smoothed states: Θ_t = K M_t + Z Θ_{t+1} + L ε, with Z = C G' R⁻¹,
/// K = I − Z G and L L' = C − Z R Z'. The three matrices do not depend on the data, so they are prepared once.
/// </summary>
public static unsafe class BackwardSampler
{
    /// <summary>A difference below this part of its terms has lost four digits, too many for a closed form.</summary>
    private const double LeastRemainder = 1e-4;

    /// <summary>Prepares one series. L may be singular, as it is for replicates and static coefficients.</summary>
    /// <param name="steps">The series' T steps.</param>
    /// <param name="covariances">C₀, then C after each step.</param>
    /// <param name="coefficients">
    /// Receives I − Z G, Z and L for each of those T + 1 points: 3 Q² (T + 1) doubles.
    /// </param>
    /// <param name="workspace">2 Q² doubles.</param>
    [MethodImpl(Jit.Hot)]
    public static void Prepare(
        in StepSequence steps,
        ReadOnlySpan<double> covariances,
        Span<double> coefficients,
        Span<double> workspace
    )
    {
        int states = steps.States;
        int square = states * states;
        Check.That(
            covariances.Length == (steps.Length + 1) * square && coefficients.Length == 3 * covariances.Length,
            "The covariances need Q² and the coefficients 3 Q² for the start and for each step."
        );
        Check.That(workspace.Length >= 2 * square, "The workspace needs 2 Q² doubles.");
        for (int t = 0; t < steps.Length; t++)
        {
            ReadOnlySpan<double> c = covariances.Slice(t * square, square);
            Span<double> block = coefficients.Slice(3 * t * square, 3 * square);
            if (states == 1)
            {
                PrepareOne(steps.G(t)[0], steps.W(t)[0], c[0], block);
            }
            else if (states != 2 || !TryPrepareTwo(steps.G(t), steps.W(t), c, block))
            {
                PrepareAny(states, steps.G(t), steps.W(t), c, block, workspace);
            }
        }

        // Nothing comes after the last point, so there K = I, Z = 0 and L L' = C.
        Span<double> last = coefficients[^(3 * square)..];
        SmallMatrix.Identity(states, last);
        last.Slice(square, square).Clear();
        covariances[^square..].CopyTo(last[^square..]);
        SmallMatrix.SemidefiniteRoot(states, last[^square..]);
    }

    /// <summary>Smooths one series, or draws its states.</summary>
    /// <param name="states">Q.</param>
    /// <param name="coefficients">From <see cref="Prepare"/>.</param>
    /// <param name="noise">
    /// Rows ε ~ N(0, Σ) in the shape of the means for a draw; no rows for the smoothed mean.
    /// </param>
    /// <param name="means">The filtered means on entry, and Θ on return.</param>
    [MethodImpl(Jit.Hot)]
    public static void Run(int states, ReadOnlySpan<double> coefficients, MatrixSpan noise, MatrixSpan means)
    {
        Check.That(
            states is > 0 and <= StepSequence.MostStates
                && means.Rows % states == 0
                && coefficients.Length == 3L * states * means.Rows,
            "The coefficients do not match the means."
        );
        Check.That(
            noise.Rows == 0 || (noise.Rows == means.Rows && noise.Columns == means.Columns),
            "The noise must be empty, or in the shape of the means."
        );
        if (Jit.Wide)
        {
            BySize<WideLanes>(states, coefficients, noise, means);
        }
        else
        {
            BySize<PortableLanes>(states, coefficients, noise, means);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void PrepareOne(double g, double w, double c, Span<double> block)
    {
        double r = (g * g * c) + w;
        double inverse = 1 / r;
        if (r > 0)
        {
            block[0] = w * inverse;
            block[1] = c * g * inverse;
            block[2] = Math.Sqrt(c * w * inverse);
        }
        else
        {
            // The next state is known beforehand, so it says nothing of this one.
            block[0] = 1;
            block[1] = 0;
            block[2] = Math.Sqrt(c);
        }
    }

    private static void PrepareAny(
        int states,
        ReadOnlySpan<double> g,
        ReadOnlySpan<double> w,
        ReadOnlySpan<double> c,
        Span<double> block,
        Span<double> workspace
    )
    {
        int square = states * states;
        Span<double> keep = block[..square];
        Span<double> z = block.Slice(square, square);
        Span<double> root = block[(2 * square)..];
        Span<double> r = workspace[..square];
        Span<double> scratch = workspace[square..];

        // Forming R leaves G C in the scratch, and each row of Z is R⁻¹ times a column of that.
        SmallMatrix.Propagate(states, g, c, w, r, scratch);
        SmallMatrix.SemidefiniteRoot(states, r);
        SmallMatrix.SolveWithRoot(states, r, scratch);
        for (int i = 0; i < states; i++)
        {
            for (int j = 0; j < states; j++)
            {
                z[(i * states) + j] = scratch[(j * states) + i];
            }
        }

        SmallMatrix.Multiply(states, z, g, keep);
        for (int i = 0; i < square; i++)
        {
            bool onDiagonal = i % (states + 1) == 0;
            keep[i] = (onDiagonal ? 1 : 0) - keep[i];
        }

        // As Z W Z' + K C K', a sum of two squares, the covariance cannot go negative in rounding.
        SmallMatrix.Propagate(states, z, w, default, root, scratch);
        SmallMatrix.Propagate(states, keep, c, root, root, scratch);
        SmallMatrix.SemidefiniteRoot(states, root, c);
    }

    /// <summary>The same in closed form for a trend, unless R is close to singular.</summary>
    [MethodImpl(Jit.Hot)]
    private static bool TryPrepareTwo(
        ReadOnlySpan<double> g,
        ReadOnlySpan<double> w,
        ReadOnlySpan<double> c,
        Span<double> block
    )
    {
        // A = G C and R = A G' + W
        double a00 = (g[0] * c[0]) + (g[1] * c[1]);
        double a01 = (g[0] * c[1]) + (g[1] * c[3]);
        double a10 = (g[2] * c[0]) + (g[3] * c[1]);
        double a11 = (g[2] * c[1]) + (g[3] * c[3]);
        double r00 = (a00 * g[0]) + (a01 * g[1]) + w[0];
        double r01 = (a00 * g[2]) + (a01 * g[3]) + w[1];
        double r11 = (a10 * g[2]) + (a11 * g[3]) + w[3];

        // Z = A' R⁻¹
        double determinant = (r00 * r11) - (r01 * r01);
        double inverse = 1 / determinant;
        double z00 = ((a00 * r11) - (a10 * r01)) * inverse;
        double z01 = ((a10 * r00) - (a00 * r01)) * inverse;
        double z10 = ((a01 * r11) - (a11 * r01)) * inverse;
        double z11 = ((a11 * r00) - (a01 * r01)) * inverse;

        // K = I − Z G
        double k00 = 1 - (z00 * g[0]) - (z01 * g[2]);
        double k01 = -(z00 * g[1]) - (z01 * g[3]);
        double k10 = -(z10 * g[0]) - (z11 * g[2]);
        double k11 = 1 - (z10 * g[1]) - (z11 * g[3]);

        // B = K C = L L'
        double b00 = (k00 * c[0]) + (k01 * c[1]);
        double b01 = (k00 * c[1]) + (k01 * c[3]);
        double b11 = (k10 * c[1]) + (k11 * c[3]);
        double secondPivot = b11 - (b01 * b01 / b00);
        bool accurate =
            determinant > LeastRemainder * r00 * r11
            && b00 > LeastRemainder * c[0]
            && secondPivot > LeastRemainder * c[3];
        if (!accurate)
        {
            return false;
        }

        double l00 = Math.Sqrt(b00);
        block[0] = k00;
        block[1] = k01;
        block[2] = k10;
        block[3] = k11;
        block[4] = z00;
        block[5] = z01;
        block[6] = z10;
        block[7] = z11;
        block[8] = l00;
        block[9] = 0;
        block[10] = b01 / l00;
        block[11] = Math.Sqrt(secondPivot);
        return true;
    }

    [MethodImpl(Jit.Inline)]
    private static void BySize<T>(int states, ReadOnlySpan<double> coefficients, MatrixSpan noise, MatrixSpan means)
        where T : unmanaged, ILanes<T>
    {
        if (states == 1)
        {
            Run<T, One>(1, coefficients, noise, means);
        }
        else if (states == 2)
        {
            Run<T, Two>(2, coefficients, noise, means);
        }
        else
        {
            Run<T, AnySize>(states, coefficients, noise, means);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Run<T, TStates>(int size, ReadOnlySpan<double> coefficients, MatrixSpan noise, MatrixSpan means)
        where T : unmanaged, ILanes<T>
        where TStates : struct, ISize
    {
        int states = TStates.Value > 0 ? TStates.Value : size;
        int square = states * states;
        int columns = means.Columns;
        int points = means.Rows / states;
        nint stride = means.Stride;
        nint noiseStride = noise.Stride;
        bool noisy = noise.Rows > 0;
        T* drawn = stackalloc T[states];
        fixed (
            double* allMeans = means.Data,
                allNoise = noise.Data,
                allCoefficients = coefficients
        )
        {
            for (nint t = points - 1; t >= 0; t--)
            {
                double* keep = allCoefficients + (3 * t * square);
                double* mean = allMeans + (t * states * stride);
                double* shock = allNoise + (t * states * noiseStride);

                // The last point's Z is zero, so it may read itself.
                double* later = t == points - 1 ? mean : mean + (states * stride);
                for (int j = 0; j < columns; j += T.Count)
                {
                    int left = columns - j;
                    T sum = default;
                    for (int i = 0; i < states; i++)
                    {
                        double* rowOfK = keep + (i * states);
                        double* rowOfZ = rowOfK + square;
                        double* rowOfL = rowOfK + (2 * square);
                        sum = default;
                        if (noisy)
                        {
                            sum = StateRows.AddWeighted<T, TStates>(states, rowOfL, shock + j, noiseStride, left, sum);
                        }

                        sum = StateRows.AddWeighted<T, TStates>(states, rowOfK, mean + j, stride, left, sum);
                        sum = StateRows.AddWeighted<T, TStates>(states, rowOfZ, later + j, stride, left, sum);
                        drawn[i] = sum;
                    }

                    // Each state reads all the means, so none is replaced until now. The last is still in a register.
                    for (int i = 0; i < states; i++)
                    {
                        LaneMath.StoreUpTo(mean + (i * stride) + j, left, i == states - 1 ? sum : drawn[i]);
                    }
                }
            }
        }
    }
}
