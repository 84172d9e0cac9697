namespace Fenrir;

/// <summary>
/// R-hat and the effective sample size of chains cut in halves, after Vehtari, Gelman, Simpson, Carpenter and Bürkner
/// (2021). Each lane holds a quantity, and the halves follow one another. One thread's workspace.
/// </summary>
internal sealed unsafe class SplitChains<T>(int halves, int length)
    where T : unmanaged, ILanes<T>
{
    /// <summary>Reported for chains that each stand still at a different value.</summary>
    private const double StuckRhat = 999;

    /// <summary>The last lags rest on too few pairs.</summary>
    private const int UnusedLags = 5;

    private const int LagsAtOnce = 8;

    private readonly T[] means = new T[halves];
    private readonly T[] autocovariances = new T[LagsAtOnce];
    private readonly double leastTime = 1 / Math.Log10(halves * length);
    private T within;
    private T pooled;

    public int Count => halves * length;

    /// <summary>Writes each result whose pointer is not null.</summary>
    [MethodImpl(Jit.Hot)]
    public void Measure(T* draws, T* rhat, T* size)
    {
        MeasureVariances(draws);
        if (rhat != null)
        {
            *rhat = T.IfLess(default, pooled, T.Min(T.Of(StuckRhat), T.Sqrt(pooled / within)), T.Of(1));
        }

        if (size != null)
        {
            EffectiveSize(draws, size);
        }
    }

    /// <summary>
    /// Sums autocorrelations in pairs while they are positive, never letting a pair exceed the last. A lane that has
    /// stopped keeps its last pair, and so stays as it is.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void EffectiveSize(T* draws, T* size)
    {
        MeasureAutocovariances(draws, firstLag: 0);
        T zero = default;
        T one = T.Of(1);
        T even = one;
        T pair = one + Correlation(1);
        T ceiling = pair;
        T sum = zero;
        for (int lag = 2; lag - 2 < length - UnusedLags && T.LessBits(zero, pair) != 0; lag += 2)
        {
            if (lag % LagsAtOnce == 0)
            {
                MeasureAutocovariances(draws, lag);
            }

            ceiling = T.Min(ceiling, pair);
            sum = T.IfLess(zero, pair, sum + ceiling, sum);
            even = T.IfLess(zero, pair, Correlation(lag), even);
            pair = T.IfLess(zero, pair, even + Correlation(lag + 1), pair);
        }

        // Antithetic chains end on a positive even lag, which counts. Their gain is bounded, since it is noisy.
        T pairs = T.IfLess(zero, sum, sum, one);
        T lastEven = T.IfLess(pair, zero, T.Max(zero, even), even);
        T autocorrelationTime = T.Max(pairs + pairs - one + lastEven, T.Of(leastTime));
        *size = T.Of(Count) / T.IfLess(zero, pooled, autocorrelationTime, one);
    }

    [MethodImpl(Jit.Inline)]
    private T Correlation(int lag) => T.Of(1) - ((within - autocovariances[lag % LagsAtOnce]) / pooled);

    [MethodImpl(Jit.Hot)]
    private void MeasureVariances(T* draws)
    {
        T grand = default;
        T between = default;
        T squares = default;
        for (int half = 0; half < halves; half++, draws += length)
        {
            // Sums are taken about the first draw, so that a large mean does not swamp the spread.
            T origin = *draws;
            T sum = default,
                otherSum = default,
                own = default,
                otherOwn = default;

            // Two sums of each kind keep the processor busy. The first draw adds nothing, and may be left out.
            for (T* pair = draws + (length % 2), end = draws + length; pair < end; pair += 2)
            {
                T offset = pair[0] - origin;
                T otherOffset = pair[1] - origin;
                sum += offset;
                otherSum += otherOffset;
                own = T.Fma(offset, offset, own);
                otherOwn = T.Fma(otherOffset, otherOffset, otherOwn);
            }

            sum += otherSum;
            T shift = sum / T.Of(length);
            squares += T.Fnma(shift, sum, own + otherOwn);
            T mean = means[half] = origin + shift;
            T step = mean - grand;
            grand += step / T.Of(half + 1);
            between = T.Fma(step, mean - grand, between);
        }

        T variance = squares / T.Of(Count);
        within = variance * T.Of(length / (length - 1.0));
        pooled = variance + (between / T.Of(halves - 1));
    }

    /// <summary>Two draws at a time meet a window of earlier ones, which slides along in registers.</summary>
    [MethodImpl(Jit.Hot)]
    private void MeasureAutocovariances(T* draws, int firstLag)
    {
        T sum0 = default,
            sum1 = default,
            sum2 = default,
            sum3 = default;
        T sum4 = default,
            sum5 = default,
            sum6 = default,
            sum7 = default;
        for (int half = 0; half < halves; half++, draws += length)
        {
            T mean = means[half];
            T back1 = default,
                back2 = default,
                back3 = default,
                back4 = default;
            T back5 = default,
                back6 = default,
                back7 = default;
            T* earlier = draws;
            T* later = draws + firstLag;
            if (firstLag < length && length % 2 == 1)
            {
                back1 = *earlier++ - mean;
                sum0 = T.Fma(*later++ - mean, back1, sum0);
            }

            for (T* end = draws + length; later < end; later += 2, earlier += 2)
            {
                T now = later[0] - mean;
                T next = later[1] - mean;
                T level = earlier[0] - mean;
                T ahead = earlier[1] - mean;
                sum7 = T.Fma(next, back6, T.Fma(now, back7, sum7));
                sum6 = T.Fma(next, back5, T.Fma(now, back6, sum6));
                sum5 = T.Fma(next, back4, T.Fma(now, back5, sum5));
                sum4 = T.Fma(next, back3, T.Fma(now, back4, sum4));
                sum3 = T.Fma(next, back2, T.Fma(now, back3, sum3));
                sum2 = T.Fma(next, back1, T.Fma(now, back2, sum2));
                sum1 = T.Fma(next, level, T.Fma(now, back1, sum1));
                sum0 = T.Fma(next, ahead, T.Fma(now, level, sum0));
                back7 = back5;
                back6 = back4;
                back5 = back3;
                back4 = back2;
                back3 = back1;
                back2 = level;
                back1 = ahead;
            }
        }

        T scale = T.Of(1.0 / Count);
        T[] result = autocovariances;
        (result[0], result[1], result[2], result[3]) = (sum0 * scale, sum1 * scale, sum2 * scale, sum3 * scale);
        (result[4], result[5], result[6], result[7]) = (sum4 * scale, sum5 * scale, sum6 * scale, sum7 * scale);
    }
}
