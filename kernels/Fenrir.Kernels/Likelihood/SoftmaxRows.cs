namespace Fenrir.Kernels;

/// <summary>
/// The gradient of <see cref="Softmax"/> a category at a time, for passes that do other work on the same row. Logits
/// are shifted by a reference row, which needs no pass to find. Lengths are multiples of eight, as striped rows' are.
/// </summary>
internal static unsafe class SoftmaxRows
{
    /// <summary>Larger log-ratios are cut to this, so that a sum of their odds is still finite.</summary>
    private const double LargestLogRatio = 600;

    /// <summary>Just under e⁶⁰⁰: no log-ratio was cut in a smaller sum.</summary>
    private const double LargestSum = 1e260;

    /// <summary>odds = exp(logits − reference), and sums += odds.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Exponentiate(
        ReadOnlySpan<double> logits,
        ReadOnlySpan<double> reference,
        Span<double> odds,
        Span<double> sums
    )
    {
        int length = logits.Length;
        Check.That(
            length % StripedFilter.Stripes == 0
                && reference.Length == length
                && odds.Length == length
                && sums.Length == length,
            "The rows must have one length, a multiple of eight."
        );
        fixed (
            double* z = logits,
                origin = reference,
                e = odds,
                sum = sums
        )
        {
            if (Jit.Wide)
            {
                Exponentiate<WideLanes>(length, z, origin, e, sum);
            }
            else
            {
                Exponentiate<PortableLanes>(length, z, origin, e, sum);
            }
        }
    }

    /// <summary>False if a log-ratio was too large for <see cref="Exponentiate"/>, or not a number.</summary>
    [MethodImpl(Jit.Inline)]
    public static bool AreInRange(ReadOnlySpan<double> sums) => Elementwise.Sum(sums) < LargestSum;

    /// <summary>momentum += time × (counts − odds ∘ scales + weight × pull), and pullSums += pull.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Kick(
        Span<double> momentum,
        double time,
        ReadOnlySpan<double> counts,
        ReadOnlySpan<double> odds,
        ReadOnlySpan<double> scales,
        double weight,
        ReadOnlySpan<double> pull,
        Span<double> pullSums
    )
    {
        int length = momentum.Length;
        Check.That(
            length % StripedFilter.Stripes == 0
                && counts.Length == length
                && odds.Length == length
                && scales.Length == length
                && pull.Length == length
                && pullSums.Length == length,
            "The rows must have one length, a multiple of eight."
        );
        fixed (
            double* p = momentum,
                y = counts,
                e = odds,
                scale = scales,
                g = pull,
                sum = pullSums
        )
        {
            if (Jit.Wide)
            {
                Kick<WideLanes>(length, p, time, y, e, scale, weight, g, sum);
            }
            else
            {
                Kick<PortableLanes>(length, p, time, y, e, scale, weight, g, sum);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Exponentiate<T>(nint length, double* z, double* reference, double* odds, double* sums)
        where T : unmanaged, ILanes<T>
    {
        for (nint i = 0; i < length; i += T.Count)
        {
            T e = LaneMath.Exp(T.Min(T.Of(LargestLogRatio), T.Load(z + i) - T.Load(reference + i)));
            T.Store(odds + i, e);
            T.Store(sums + i, T.Load(sums + i) + e);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Kick<T>(
        nint length,
        double* p,
        double time,
        double* y,
        double* odds,
        double* scales,
        double weight,
        double* pull,
        double* pullSums
    )
        where T : unmanaged, ILanes<T>
    {
        for (nint i = 0; i < length; i += T.Count)
        {
            T residual = T.Fnma(T.Load(odds + i), T.Load(scales + i), T.Load(y + i));
            T own = T.Load(pull + i);
            T force = T.Fma(T.Of(weight), own, residual);
            T.Store(p + i, T.Fma(T.Of(time), force, T.Load(p + i)));
            T.Store(pullSums + i, T.Load(pullSums + i) + own);
        }
    }
}
