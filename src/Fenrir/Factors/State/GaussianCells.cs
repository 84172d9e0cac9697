namespace Fenrir;

/// <summary>
/// A Gaussian approximation of each cell's likelihood, about where warm-up has been. It shapes the proposals only, so
/// every move is exact whatever it is.
/// </summary>
internal sealed unsafe class GaussianCells<T>
    where T : unmanaged, IPack<T>
{
    /// <summary>
    /// Its inverse multiplies rounding errors, and a whole series of it must still say next to nothing.
    /// </summary>
    private const double LeastPrecision = 1e-5;

    private readonly CountBlocks<T> counts;
    private readonly Sheet<T> deviationSums;
    private readonly Sheet<T> excessSums;
    private Sheet<T>? isSettled;

    /// <summary>It starts about the counts themselves.</summary>
    public GaussianCells(CountBlocks<T> counts)
    {
        this.counts = counts;
        Precisions = counts.NewCells();
        Pseudo = counts.NewCells();
        deviationSums = counts.NewCells();
        excessSums = counts.NewCells();
        Add(Pseudo);
        Refit();
    }

    /// <summary>h: the mean rate, and at least half the count.</summary>
    public Sheet<T> Precisions { get; }

    /// <summary>p: the δ at which it peaks.</summary>
    public Sheet<T> Pseudo { get; }

    /// <summary>The draws since it was last fitted.</summary>
    public int Seen { get; private set; }

    [MethodImpl(Jit.Hot)]
    public void Add(Sheet<T> deviations)
    {
        Seen++;
        for (int block = 0; block < counts.Count; block++)
        {
            T* own = deviations[block];
            T* weights = counts.Weights[block];
            T* ofDeviations = deviationSums[block];
            T* ofExcess = excessSums[block];
            for (int t = 0, samples = counts.Plan.Samples; t < samples; t++)
            {
                ofDeviations[t] += own[t];
                ofExcess[t] += CountBlocks<T>.Excess(weights[t], own[t], PackMath<T>.ExpTail(own[t]));
            }
        }
    }

    /// <summary>Refits, and from then on leaves alone the cells that are marked with a 1.</summary>
    public void Settle(Sheet<T> marks)
    {
        Refit();
        isSettled = marks;
    }

    [MethodImpl(Jit.Hot)]
    public void Refit()
    {
        T share = T.Of(1.0 / Seen);
        for (int block = 0; block < counts.Count; block++)
        {
            for (int t = 0, samples = counts.Plan.Samples; t < samples; t++)
            {
                T count = T.Max(counts.Weights[block][t] - T.Of(FactorDraw.PseudoCount), default);
                T excess = excessSums[block][t] * share;
                T precision = T.Max(count + excess, T.Fma(count, T.Of(0.5), T.Of(LeastPrecision)));
                T pseudo = (deviationSums[block][t] * share) - (excess / precision);
                T mark = isSettled is null ? default : isSettled[block][t];
                Precisions[block][t] = T.IfLess(default, mark, Precisions[block][t], precision);
                Pseudo[block][t] = T.IfLess(default, mark, Pseudo[block][t], pseudo);
            }
        }

        deviationSums.Clear();
        excessSums.Clear();
        Seen = 0;
    }
}
