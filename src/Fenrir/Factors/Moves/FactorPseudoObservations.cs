namespace Fenrir;

/// <summary>
/// What the categories' noises say of the factors at each sample, with the log rates and the categories' own states
/// held. Along the axes of the loadings' information, each factor has a reading of its own, with an error that is γ
/// times that of the axis.
/// </summary>
internal sealed unsafe class FactorPseudoObservations<T>
    where T : unmanaged, IPack<T>
{
    /// <summary>
    /// An axis with less of the information than this is rounding, as when factors outnumber categories.
    /// </summary>
    private const double LeastShare = 1e-10;

    private readonly FactorState<T> state;
    private readonly int factors;
    private readonly int categories;

    /// <summary>Each factor's loadings less their mean, which the offset takes up, over the sd of the noise.</summary>
    private readonly Matrix standard;
    private readonly double[] means;
    private readonly Matrix inverseSds;

    /// <summary>A row for each axis: the information times it, and then the axis itself.</summary>
    private readonly Matrix axes;
    private readonly Matrix projections;
    private readonly double[] information;
    private readonly double[] spare;
    private readonly Sheet<T> table;
    private readonly Sheet<T> rows;
    private readonly Sheet<T> sums;
    private readonly Sheet<T> weights;
    private readonly Sheet<T> turned;
    private readonly Sheet<T> changes;

    public FactorPseudoObservations(FactorState<T> state)
    {
        this.state = state;
        factors = state.Plan.Factors;
        categories = state.Plan.Categories;
        standard = new(factors, state.Blocks * T.Count);
        means = new double[factors];
        inverseSds = new(1, standard.Columns);
        axes = new(factors, 2 * factors);
        projections = new(factors, standard.Columns);
        information = new double[factors];
        spare = new double[2 * factors];
        table = PackProducts<T>.NewTable(categories, factors);
        rows = Tiles<T>.New(state.Plan);
        sums = new(factors + PackProducts<T>.Tile + T.Count);
        weights = new(factors);
        turned = PackProducts<T>.NewTable(state.Steps.Packed.NoiseLength, factors);
        changes = PackProducts<T>.NewTable(state.Plan.Samples, factors);
        Values = new(state.FactorBlocks, PackSteps.Padded(state.Plan.Samples));
        Variances = new(state.FactorBlocks, state.Plan.Samples);
    }

    /// <summary>The reading of each axis at each sample.</summary>
    public Sheet<T> Values { get; }

    public Sheet<T> Variances { get; }

    /// <summary>The chain's columns must be published, and the categories' ε drawn.</summary>
    [MethodImpl(Jit.Hot)]
    public void Take()
    {
        Standardise();
        FindAxes();
        for (int first = 0; first < state.Plan.Samples; first += T.Count)
        {
            Tiles<T>.Gather(state.Noises, state.Blocks, state.NoiseStart + first, rows.First);
            PackProducts<T>.Project(table.First, categories, factors, rows.First, sums.First);
            sums.Row(0)[factors..].Clear();
            Tiles<T>.Scatter(sums.First, Values, state.FactorBlocks, first);
        }

        for (int block = 0; block < state.FactorBlocks; block++)
        {
            T variance = default;
            for (int lane = 0; lane < Math.Min(T.Count, factors - (block * T.Count)); lane++)
            {
                T.Set(&variance, lane, 1 / information[(block * T.Count) + lane]);
            }

            WriteRotation(block, toAxes: true);
            for (int t = 0; t < state.Plan.Samples; t++)
            {
                for (int factor = 0; factor < factors; factor++)
                {
                    T value = T.At(state.Table, ((nint)t * state.Plan.Columns) + state.Plan.FirstFactor + factor);
                    Values[block][t] = T.Fma(weights.First[factor], value, Values[block][t]);
                }

                Variances[block][t] = variance * T.Of(state.Gammas[t] * state.Plan.Design.Schedule.Gammas[t]);
            }
        }
    }

    /// <summary>Turns the factors' noises, which were drawn along the axes, back to the factors themselves.</summary>
    [MethodImpl(Jit.Hot)]
    public void TurnBack()
    {
        int length = state.Noises.Length;
        for (int axis = 0; axis < factors; axis++)
        {
            T* own = state.Noises[state.Blocks + (axis / T.Count)];
            for (int place = 0; place < length; place++)
            {
                T.Set(turned.First, (place * factors) + axis, T.Get(own + place, axis % T.Count));
            }
        }

        for (int block = 0; block < state.FactorBlocks; block++)
        {
            WriteRotation(block, toAxes: false);
            state.Noises.Row(state.Blocks + block).Clear();
            PackProducts<T>.AddCombination(
                turned.First,
                length,
                factors,
                weights.First,
                1,
                state.Noises[state.Blocks + block]
            );
        }
    }

    /// <summary>
    /// Gives the chain new paths of the factors. The offsets and the noises keep every rate as it was.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void Replace(Sheet<T> paths)
    {
        for (int factor = 0; factor < factors; factor++)
        {
            Span<double> path = state.FactorPath(factor);
            for (int t = 0; t < path.Length; t++)
            {
                double change = FactorState<T>.Read(paths, factor, t) - path[t];
                T.Set(changes.First, (t * factors) + factor, change);
                path[t] += change;
                state.Offsets[t] -= means[factor] * change;
            }
        }

        for (int block = 0; block < state.Blocks; block++)
        {
            for (int factor = 0; factor < factors; factor++)
            {
                weights.First[factor] = state.LoadingsOf(block)[factor] - T.Of(means[factor]);
            }

            PackProducts<T>.AddCombination(
                changes.First,
                state.Plan.Samples,
                factors,
                weights.First,
                -1,
                state.Noises[block] + state.NoiseStart
            );
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Standardise()
    {
        Span<double> scales = inverseSds.Row(0);
        for (int block = 0; block < state.Blocks; block++)
        {
            T scale =
                state.Counts.MaskOf(block) * PackMath<T>.Exp(T.Of(-0.5) * state.LogVariances[block][state.Plan.Noise]);
            Lanes<T>.Write(scale, scales, block);
            for (int factor = 0; factor < factors; factor++)
            {
                Lanes<T>.Write(scale * state.LoadingsOf(block)[factor], standard.Row(factor), block);
            }
        }

        for (int factor = 0; factor < factors; factor++)
        {
            means[factor] = Elementwise.Dot(standard.Row(factor), scales) / Elementwise.Dot(scales, scales);
            Elementwise.AddScaled(standard.Row(factor), -means[factor], scales);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void FindAxes()
    {
        axes.Flat.Clear();
        for (int i = 0; i < factors; i++)
        {
            axes[i, factors + i] = 1;
            for (int j = 0; j <= i; j++)
            {
                axes[i, j] = axes[j, i] = Elementwise.Dot(standard.Row(i), standard.Row(j));
            }
        }

        JacobiRotations.Orthogonalise(axes, factors, information, spare);
        Dense.Multiply(axes.Span.Block(0, factors, factors, factors), standard.Span, projections.Span);
        double largest = Math.Sqrt(information[^1]);
        for (int axis = 0; axis < factors; axis++)
        {
            information[axis] = Math.Max(Math.Sqrt(Math.Abs(information[axis])), LeastShare * (largest + LeastShare));
            Span<double> own = projections.Row(axis);
            Elementwise.Multiply(1 / information[axis], own, inverseSds.Row(0), own);
            for (int d = 0; d < categories; d++)
            {
                T.Set(table.First, (d * factors) + axis, own[d]);
            }
        }
    }

    /// <summary>
    /// The weights that give one block of axes from all factors, or one block of factors from all axes.
    /// </summary>
    private void WriteRotation(int block, bool toAxes)
    {
        weights.Clear();
        for (int from = 0; from < factors; from++)
        {
            for (int to = block * T.Count; to < Math.Min(factors, (block + 1) * T.Count); to++)
            {
                T.Set(weights.First + from, to % T.Count, toAxes ? axes[to, factors + from] : axes[from, factors + to]);
            }
        }
    }
}
