namespace Fenrir;

/// <summary>
/// R-hat and the effective sample size of chains cut in halves, after Vehtari, Gelman, Simpson, Carpenter and Bürkner
/// (2021). The halves lie in one buffer with zeros between them, so a short lag is one dot product. One thread's
/// workspace.
/// </summary>
internal sealed class SplitChains
{
    /// <summary>Reported for chains that each stand still at a different value.</summary>
    private const double StuckRhat = 999;

    /// <summary>The zeros between halves, and so the longest lag that is one dot product.</summary>
    private const int Gap = 16;

    /// <summary>The last lags rest on too few pairs.</summary>
    private const int UnusedLags = 5;

    private readonly int halves;
    private readonly int length;
    private readonly int stride;
    private readonly int chainLength;
    private readonly AlignedBuffer buffer;
    private double within;
    private double pooled;

    public SplitChains(int draws, int chains)
    {
        halves = 2 * chains;
        chainLength = draws / chains;
        length = chainLength / 2;
        stride = (length + Gap + 7) & -8;
        buffer = new AlignedBuffer((halves * stride) + Gap);
        Places = new int[draws];
        Array.Fill(Places, -1);
        for (int half = 0; half < halves; half++)
        {
            for (int i = 0; i < length; i++)
            {
                Places[FirstDraw(half) + i] = (half * stride) + i;
            }
        }
    }

    /// <summary>The draws that are used: a chain of odd length loses its middle one.</summary>
    public int Count => halves * length;

    /// <summary>Where each draw goes in <see cref="Values"/>, or −1.</summary>
    public int[] Places { get; }

    public Span<double> Values => buffer.Span;

    /// <summary>Takes the draws, or with a threshold whether each is at most that.</summary>
    [MethodImpl(Jit.Hot)]
    public void Load(ReadOnlySpan<double> draws, double? threshold = null)
    {
        for (int half = 0; half < halves; half++)
        {
            ReadOnlySpan<double> source = draws.Slice(FirstDraw(half), length);
            if (threshold is { } limit)
            {
                Elementwise.AtMost(limit, source, Half(half));
            }
            else
            {
                source.CopyTo(Half(half));
            }
        }
    }

    /// <summary>Centres each half, and returns R-hat.</summary>
    [MethodImpl(Jit.Hot)]
    public double Centre()
    {
        double grand = 0;
        double between = 0;
        for (int half = 0; half < halves; half++)
        {
            double mean = Elementwise.Sum(Half(half)) / length;
            double step = mean - grand;
            Elementwise.Shift(-mean, Half(half), Half(half));
            grand += step / (half + 1);
            between += step * (mean - grand);
        }

        double variance = Autocovariance(0);
        within = variance * length / (length - 1);
        pooled = variance + (between / (halves - 1));
        return pooled == 0 ? 1 : Math.Min(StuckRhat, Math.Sqrt(pooled / within));
    }

    /// <summary>
    /// After <see cref="Centre"/>: sums autocorrelations in pairs while they are positive, never letting a pair exceed
    /// the last.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public double EffectiveSize()
    {
        if (pooled == 0)
        {
            return Count;
        }

        double even = 1;
        double pair = 1 + Correlation(1);
        double ceiling = pair;
        double sum = 0;
        int lag = 0;
        while (lag < length - UnusedLags && pair > 0)
        {
            ceiling = Math.Min(ceiling, pair);
            sum += ceiling;
            lag += 2;
            even = Correlation(lag);
            pair = even + Correlation(lag + 1);
        }

        // Antithetic chains end on a positive even lag, which counts. Their gain is bounded, since it is noisy.
        double pairs = lag == 0 ? 1 : sum;
        double lastEven = pair >= 0 || even > 0 ? even : 0;
        double autocorrelationTime = -1 + (2 * pairs) + lastEven;
        return Count / Math.Max(autocorrelationTime, 1 / Math.Log10(Count));
    }

    private int FirstDraw(int half) => (half / 2 * chainLength) + (half % 2 * (chainLength - length));

    [MethodImpl(Jit.Inline)]
    private Span<double> Half(int half) => Values.Slice(half * stride, length);

    [MethodImpl(Jit.Inline)]
    private double Correlation(int lag) => 1 - ((within - Autocovariance(lag)) / pooled);

    [MethodImpl(Jit.Hot)]
    private double Autocovariance(int lag)
    {
        if (lag <= Gap)
        {
            return Elementwise.Dot(Values[..(halves * stride)], Values.Slice(lag, halves * stride)) / Count;
        }

        double sum = 0;
        for (int half = 0; half < halves; half++)
        {
            sum += Elementwise.Dot(Half(half)[..^lag], Half(half)[lag..]);
        }

        return sum / Count;
    }
}
