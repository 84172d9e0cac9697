namespace Fenrir;

/// <summary>
/// A table's counts with a category in each lane, and a row of samples for each block of lanes.
/// </summary>
internal sealed unsafe class CountBlocks<T>
    where T : unmanaged, IPack<T>
{
    private readonly Sheet<T> masks;

    /// <summary>Every sheet whose lanes must follow their categories.</summary>
    private readonly List<Sheet<T>> followers = [];

    public CountBlocks(FactorPlan plan)
    {
        Plan = plan;
        Order = [.. Enumerable.Range(0, plan.Categories)];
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

    /// <summary>The category of each lane. At first it is the table's order.</summary>
    public int[] Order { get; private set; }

    /// <summary>The number of blocks.</summary>
    public int Count { get; }

    /// <summary>m: the count plus ½, or 0 where the category was not asked about.</summary>
    public Sheet<T> Weights { get; }

    /// <summary>The log of the count plus ½. A cell's deviation δ is its log rate less this.</summary>
    public Sheet<T> LogCounts { get; }

    /// <summary>
    /// Minus the Poisson log likelihood of a cell, up to a constant, from the <see cref="PackMath{T}.ExpTail"/> of δ.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static T Loss(T weight, T deviation, T tail) => T.Fma(weight, tail, Added(weight) * deviation);

    /// <summary>Its derivative: the rate less the count.</summary>
    [MethodImpl(Jit.Inline)]
    public static T Excess(T weight, T deviation, T tail) => T.Fma(weight, tail + deviation, Added(weight));

    /// <summary>
    /// What the Gaussian approximation with a precision and a pseudo-observation leaves of that loss.
    /// </summary>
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

    public Sheet<T> NewCells() => NewSheet(PackSteps.Padded(Plan.Samples));

    /// <summary>So many numbers for each category, which stay with it when it changes lanes.</summary>
    public Sheet<T> NewSheet(int length, double value = 0)
    {
        followers.Add(new(Count, length));
        for (int block = 0; value != 0 && block < Count; block++)
        {
            followers[^1].Row(block).Fill(T.Of(value));
        }

        return followers[^1];
    }

    /// <summary>
    /// Makes the lanes that have no category copies of the last one again. They follow each common move and have no say
    /// in it, so by themselves they run away in the end, and no mask hides a NaN.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void ResetPadding()
    {
        T mask = MaskOf(Count - 1);
        int last = (Order.Length - 1) % T.Count;
        foreach (Sheet<T> sheet in followers)
        {
            for (T* pack = sheet[Count - 1], end = pack + sheet.Length; pack < end; pack++)
            {
                *pack = T.IfLess(default, mask, *pack, T.At(pack, last));
            }
        }
    }

    /// <summary>Puts the categories in order of the first number of each in a sheet.</summary>
    [MethodImpl(Jit.Hot)]
    public void SortBy(Sheet<T> keys)
    {
        int[] lanes = [.. Enumerable.Range(0, Order.Length)];
        Array.Sort(Array.ConvertAll(lanes, lane => (-T.Get(keys[lane / T.Count], lane % T.Count), lane)), lanes);
        Order = Array.ConvertAll(lanes, lane => Order[lane]);
        var column = new Sheet<T>(Count);
        foreach (Sheet<T> sheet in followers)
        {
            for (int place = 0; place < sheet.Length; place++)
            {
                for (int block = 0; block < Count; block++)
                {
                    column.First[block] = sheet[block][place];
                }

                for (int lane = 0; lane < Count * T.Count; lane++)
                {
                    T.Set(
                        sheet[lane / T.Count] + place,
                        lane % T.Count,
                        T.Get(column.First, lanes[Math.Min(lane, lanes.Length - 1)])
                    );
                }
            }
        }
    }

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
