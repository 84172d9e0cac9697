namespace Fenrir;

/// <summary>
/// Hands part of each start and shock of a layer from the categories to the offset and the factors, or back. No rate
/// changes, so the prior alone decides how much: a Gaussian draw for each, with one in each lane.
/// </summary>
internal sealed unsafe class PathExchange<T>
    where T : unmanaged, IPack<T>
{
    private readonly FactorState<T> state;
    private readonly LayerSteps steps;
    private readonly Sheet<T> noises;
    private readonly VarianceGroup[] groups;
    private readonly UnitPaths<T> paths;
    private readonly Matrix weights;
    private readonly Matrix gram;
    private readonly Sheet<T> table;
    private readonly PackCholesky<T> precision;
    private readonly Sheet<T> rows;
    private readonly Sheet<T> change;
    private readonly Sheet<T> normals;
    private readonly int mostFactors;

    public PathExchange(FactorState<T> state, LayerSteps steps, Sheet<T> noises)
    {
        this.state = state;
        this.steps = steps;
        this.noises = noises;
        FactorPlan plan = state.Plan;
        groups = Array.ConvertAll(steps.Layer.SectionGroups, plan.GroupAt);
        mostFactors = noises == state.Noises ? plan.Factors : 0;
        paths = new(steps.Packed, mostFactors + 1);
        weights = new(mostFactors + 1, PackSteps.Padded(plan.Categories + mostFactors));
        gram = new(mostFactors + 1, mostFactors + 1);
        table = PackProducts<T>.NewTable(plan.Categories + mostFactors, mostFactors + 1);
        precision = new(mostFactors + 1);
        rows = Tiles<T>.New(plan);
        change = new(mostFactors + PackProducts<T>.Tile + T.Count);
        normals = new(mostFactors + 1);
    }

    /// <summary>The layer's noises must be drawn, and stay so.</summary>
    [MethodImpl(Jit.Hot)]
    public void Run(ref RandomSource random)
    {
        PackSteps packed = steps.Packed;
        for (int section = 0; section < packed.NoiseSection; section++)
        {
            int factors = groups[section].FactorPrior is null ? 0 : mostFactors;
            if (section == 0 || groups[section].Place != groups[section - 1].Place)
            {
                Prepare(groups[section], factors);
            }

            for (int first = 0; first < packed.SectionLength(section); first += T.Count)
            {
                Exchange(ref random, packed.SectionStart(section) + first, factors);
            }
        }

        paths.Simulate(packed);
        paths.AddTo(0, steps.Layer, state.Offsets);
        for (int factor = 0; factor < mostFactors; factor++)
        {
            paths.AddTo(factor + 1, steps.Layer, state.FactorPath(factor));
        }
    }

    /// <summary>The same for each sample's ε, in the layer of the series' own states.</summary>
    [MethodImpl(Jit.Hot)]
    public void RunOnNoise(ref RandomSource random)
    {
        FactorPlan plan = state.Plan;
        Prepare(plan.Groups[0], mostFactors);
        for (int first = 0; first < plan.Samples; first += T.Count)
        {
            T scale = state.NoiseScalesFrom(first);
            Tiles<T>.GatherNoises(state, noises, state.NoiseStart + first, rows.First);
            for (int row = 0; row < plan.Categories + mostFactors; row++)
            {
                rows.First[row] *= T.Of(InverseSd(row)) / scale;
            }

            DrawChange(ref random, mostFactors);
            for (int row = 0; row < plan.Categories + mostFactors; row++)
            {
                rows.First[row] *= scale / T.Of(InverseSd(row));
            }

            Tiles<T>.ScatterNoises(state, rows.First, noises, state.NoiseStart + first);
            for (int k = 0; k <= mostFactors; k++)
            {
                Span<double> path = k == 0 ? state.Offsets : state.FactorPath(k - 1);
                change.First[k] *= scale;
                for (int lane = 0; lane < Math.Min(T.Count, plan.Samples - first); lane++)
                {
                    path[first + lane] += T.Get(change.First + k, lane);
                }
            }
        }

        double InverseSd(int row) => row < plan.Categories ? weights[0, row] : -weights[1, plan.Categories];
    }

    /// <summary>Finds how much of each standard noise a unit of each common path replaces.</summary>
    [MethodImpl(Jit.Hot)]
    private void Prepare(VarianceGroup group, int factors)
    {
        int categories = state.Plan.Categories;
        weights.Flat.Clear();
        for (int block = 0; block < state.Blocks; block++)
        {
            T weight =
                state.Counts.MaskOf(block) * PackMath<T>.Exp(T.Of(-0.5) * state.LogVariances[block][group.Place]);
            for (int k = 0; k <= factors; k++)
            {
                Lanes<T>.Write(k == 0 ? weight : weight * state.LoadingsOf(block)[k - 1], weights.Row(k), block);
            }
        }

        for (int k = 0; k < factors; k++)
        {
            weights[k + 1, categories + k] = -1 / Math.Sqrt(state.Hyperparameters.FactorVariance(group));
        }

        // The sums of a few large weights would swamp the rest in single precision.
        MatrixSpan root = gram.Span.Block(0, 0, factors + 1, factors + 1);
        gram.Flat.Clear();
        Dense.AddRowGram(weights.RowRange(0, factors + 1), root);
        if (!Dense.TryCholesky(root))
        {
            throw Breakdown.At("a move of the factors");
        }

        precision.SetFromUpper(root);
        for (int k = 0; k <= factors; k++)
        {
            ReadOnlySpan<double> own = weights.Row(k)[..(categories + factors)];
            for (int row = 0; row < own.Length; row++)
            {
                T.Set(table.First, (row * (factors + 1)) + k, own[row]);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Exchange(ref RandomSource random, int place, int factors)
    {
        Tiles<T>.GatherNoises(state, noises, place, rows.First);
        DrawChange(ref random, factors);
        Tiles<T>.ScatterNoises(state, rows.First, noises, place);
        Tiles<T>.Scatter(change.First, paths.Noises, paths.Noises.Rows, place);
    }

    /// <summary>Draws what the common parts take on, and takes it from the rows of standard noises.</summary>
    [MethodImpl(Jit.Hot)]
    private void DrawChange(ref RandomSource random, int factors)
    {
        int count = state.Plan.Categories + factors;
        PackProducts<T>.Project(table.First, count, factors + 1, rows.First, change.First);
        change.Row(0)[(factors + 1)..].Clear();
        PackRandom<T>.Normals(ref random, normals.First, factors + 1);
        precision.Down(change.First);
        PackProducts<T>.AddScaled(change.First, T.Of(1), normals.First, factors + 1);
        precision.Up(change.First);
        PackProducts<T>.AddCombination(table.First, count, factors + 1, change.First, -1, rows.First);
    }
}
