namespace Fenrir;

/// <summary>Each category's variances at the start, and its volatility, given the few numbers that have them.</summary>
internal sealed unsafe class InitialVariances<T>(FactorState<T> state)
    where T : unmanaged, IPack<T>
{
    private const int Tries = 2;

    private readonly FactorPlan plan = state.Plan;
    private readonly Hierarchy<T> hierarchy = new(state);
    private readonly int[] startGroups = state.Plan.Layers.Own.StartGroups;

    /// <summary>The chain's noises must be drawn, and stay so.</summary>
    [MethodImpl(Jit.Hot)]
    public void Run(ref RandomSource random)
    {
        double precision = state.Hyperparameters.DeparturePrecision;
        for (int block = 0; block < state.Blocks; block++)
        {
            int varying = 0;
            foreach (VarianceGroup group in plan.Groups)
            {
                if (group is { Varies: true, IsRatio: false } && group.Place != plan.Noise)
                {
                    Move(ref random, block, group.Place, precision);
                }

                varying += group.Varies ? 1 : 0;
            }

            Move(ref random, block, plan.Volatility, 1 + (varying * precision));
        }
    }

    /// <summary>Metropolis steps on a log variance, as wide as its prior's precision and its values allow.</summary>
    [MethodImpl(Jit.Hot)]
    private void Move(ref RandomSource random, int block, int place, double priorPrecision)
    {
        T* logVariances = state.LogVariances[block];
        T before = logVariances[place];
        T squares = StandardSquares(block, place, out int count);
        T width = T.Of(3 / Math.Sqrt(priorPrecision + (count / 2.0)));
        T change = default;
        T density = hierarchy.LogPriorOf(logVariances, state.Hyperparameters);
        for (int i = 0; i < Tries; i++)
        {
            T proposed = T.Fma(width, T.Fma(PackRandom<T>.Uniform(ref random), T.Of(2), T.Of(-1)), change);
            logVariances[place] = before + proposed;
            T ofValues = T.Fma(squares, PackMath<T>.Exp(-proposed) - T.Of(1), proposed * T.Of(count));
            T proposedDensity = T.Fma(T.Of(-0.5), ofValues, hierarchy.LogPriorOf(logVariances, state.Hyperparameters));
            T threshold = PackRandom<T>.Threshold(ref random) + density;
            change = T.IfLess(threshold, proposedDensity, proposed, change);
            density = T.IfLess(threshold, proposedDensity, proposedDensity, density);
        }

        logVariances[place] = before + change;
        T rescaling = PackMath<T>.Exp(T.Of(-0.5) * change);
        for (int section = 0; section < startGroups.Length; section++)
        {
            T* starts = state.Noises[block] + state.Steps.Packed.SectionStart(section);
            for (int run = 0; startGroups[section] == place && run < plan.Layers.Own.Runs.Length; run++)
            {
                starts[run] *= rescaling;
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private T StandardSquares(int block, int place, out int count)
    {
        T sum = default;
        count = 0;
        for (int column = 0; column < plan.Columns; column++)
        {
            if (plan.ColumnGroups[column] == place)
            {
                sum = T.Fma(state.Coefficients[block][column], state.Coefficients[block][column], sum);
                count++;
            }
        }

        sum *= PackMath<T>.Exp(-state.LogVariances[block][place]);
        for (int section = 0; section < startGroups.Length; section++)
        {
            if (startGroups[section] == place)
            {
                T* starts = state.Noises[block] + state.Steps.Packed.SectionStart(section);
                sum += PackProducts<T>.Dot(starts, starts, plan.Layers.Own.Runs.Length);
                count += plan.Layers.Own.Runs.Length;
            }
        }

        return sum;
    }
}
