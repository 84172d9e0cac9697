namespace Fenrir;

/// <summary>
/// A table's counts with a category in each lane, and a row of samples for each block of lanes. Threads share it.
/// </summary>
internal sealed unsafe class CountBlocks<T>
    where T : unmanaged, IPack<T>
{
    private readonly Sheet<T> masks;

    /// <param name="plan">The design.</param>
    /// <param name="order">The category of each lane.</param>
    public CountBlocks(FactorPlan plan, int[] order)
    {
        Plan = plan;
        Order = order;
        Count = PackMath<T>.Blocks(plan.Categories);
        Weights = NewCells();
        LogCounts = NewCells();
        masks = new(Count);
        for (int block = 0; block < Count; block++)
        {
            masks.First[block] = PackMath<T>.Mask(block, plan.Categories);
            for (int t = 0; t < plan.Samples; t++)
            {
                Fill(block, t);
            }
        }
    }

    public FactorPlan Plan { get; }

    public int[] Order { get; }

    /// <summary>The number of blocks.</summary>
    public int Count { get; }

    /// <summary>m: the count plus ½, or 0 where the category was not asked about.</summary>
    public Sheet<T> Weights { get; }

    /// <summary>The log of the count plus ½. A cell's deviation δ is its log rate less this.</summary>
    public Sheet<T> LogCounts { get; }

    /// <summary>The categories by their zeros, so that a block's need about as many leaps as each other.</summary>
    public static int[] ByDifficulty(Design design) =>
        [.. Enumerable.Range(0, design.Categories).OrderBy(d => design.Observed.Count(row => row.Counts[d] == 0))];

    /// <summary>
    /// Minus the Poisson log likelihood of a cell, up to a constant, from the <see cref="PackMath{T}.ExpTail"/> of δ.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static T Loss(T weight, T deviation, T tail) => T.Fma(weight, tail, Added(weight) * deviation);

    /// <summary>Its derivative: the rate less the count.</summary>
    [MethodImpl(Jit.Inline)]
    public static T Excess(T weight, T deviation, T tail) => T.Fma(weight, tail + deviation, Added(weight));

    /// <summary>What the Gaussian approximation with a precision and a pseudo-observation leaves of that loss.</summary>
    [MethodImpl(Jit.Inline)]
    public static T Remainder(T weight, T deviation, T tail, T precision, T pseudo)
    {
        T gap = deviation - pseudo;
        return T.Fma(T.Of(-0.5) * precision * gap, gap, Loss(weight, deviation, tail));
    }

    /// <summary>1 in each lane that has a category. The rest repeat the last one, and count in no sum.</summary>
    public T MaskOf(int block) => masks.First[block];

    public ReadOnlySpan<int> CategoriesOf(int block) =>
        Order.AsSpan(block * T.Count, Math.Min(T.Count, Order.Length - (block * T.Count)));

    public Sheet<T> NewCells() => new(Count, PackSteps.Padded(Plan.Samples));

    [MethodImpl(Jit.Inline)]
    private static T Added(T weight) => T.Min(weight, T.Of(FactorDraw.PseudoCount));

    [MethodImpl(Jit.Hot)]
    private void Fill(int block, int t)
    {
        CountRow sample = Plan.Design.Observed[t];
        for (int lane = 0; lane < T.Count; lane++)
        {
            int category = Order[Math.Min((block * T.Count) + lane, Order.Length - 1)];
            double weight = sample.Counts[category] + FactorDraw.PseudoCount;
            T.Set(Weights[block] + t, lane, sample.Unasked.Contains(category) ? 0 : weight);
            T.Set(LogCounts[block] + t, lane, Math.Log(weight));
        }
    }
}
