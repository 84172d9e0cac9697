namespace Fenrir;

/// <summary>
/// Changes of the regression's basis that leave every rate as it is: each column against the offset, each factor
/// against each other column, and each factor's scale. The prior alone decides them, with the factors' states
/// integrated out.
/// </summary>
internal sealed unsafe class ColumnExchange<T>(FactorState<T> state, FactorSmoother<T> factors)
    where T : unmanaged, IPack<T>
{
    private readonly FactorPlan plan = state.Plan;

    /// <summary>The prior precision of each coefficient, and 0 in the lanes that have no category.</summary>
    private readonly Sheet<T> precisions = new(state.Blocks, state.Plan.Columns);
    private readonly Matrix information = new(state.Plan.Columns, state.Plan.Columns);

    /// <summary>The chain's columns must be published.</summary>
    [MethodImpl(Jit.Hot)]
    public void Run(ref RandomSource random)
    {
        for (int block = 0; block < state.Blocks; block++)
        {
            for (int column = 0; column < plan.Columns; column++)
            {
                precisions[block][column] =
                    state.Counts.MaskOf(block) * PackMath<T>.Exp(-state.LogVariances[block][plan.ColumnGroups[column]]);
            }
        }

        if (plan.Factors > 0)
        {
            factors.WriteInformation(information);
        }

        for (int factor = plan.FirstFactor; factor < plan.FirstFactor + plan.Factors; factor++)
        {
            for (int column = 0; column < plan.Columns; column++)
            {
                if (column != factor)
                {
                    Shear(ref random, factor, column);
                }
            }

            Rescale(ref random, factor);
        }

        for (int column = 0; column < plan.Columns; column++)
        {
            Recentre(ref random, column);
        }
    }

    /// <summary>Multiplies a factor's loadings by a number, and divides its path by it.</summary>
    public static void Scale(FactorState<T> state, int column, double growth)
    {
        Elementwise.Scale(1 / growth, state.Columns.Row(column), state.Columns.Row(column));
        for (int block = 0; block < state.Blocks; block++)
        {
            state.Coefficients[block][column] *= T.Of(growth);
        }
    }

    private static double Gaussian(ref RandomSource random, double precision, double pull) =>
        (pull / precision) + (NormalSampler.Next(ref random) / Math.Sqrt(precision));

    /// <summary>
    /// The sum over categories of two coefficients' product, weighted by the prior precision of a third.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private double Inner(int one, int other, int weight)
    {
        T sum = default;
        for (int block = 0; block < state.Blocks; block++)
        {
            T* own = state.Coefficients[block];
            sum = T.Fma(own[one] * own[other], precisions[block][weight], sum);
        }

        return T.Sum(sum);
    }

    /// <summary>
    /// The factor takes on a multiple of a column, whose coefficients give up that multiple of its loadings.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void Shear(ref RandomSource random, int factor, int column)
    {
        double precision = information[column, column] + Inner(factor, factor, column);
        double multiple = Gaussian(ref random, precision, Inner(factor, column, column) - information[factor, column]);
        Elementwise.AddScaled(state.Columns.Row(factor), multiple, state.Columns.Row(column));
        Elementwise.AddScaled(information.Row(factor), multiple, information.Row(column));
        for (int row = 0; row < plan.Columns; row++)
        {
            information[row, factor] += multiple * information[row, column];
        }

        for (int block = 0; block < state.Blocks; block++)
        {
            state.Coefficients[block][column] -= T.Of(multiple) * state.Coefficients[block][factor];
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Rescale(ref RandomSource random, int factor)
    {
        const int Tries = 3;
        double ofLoadings = Inner(factor, factor, factor);
        double ofPath = information[factor, factor];
        double logGrowth = 0;
        for (int i = 0; i < Tries; i++)
        {
            double proposed =
                logGrowth + (2 * NormalSampler.Next(ref random) / Math.Sqrt(2.0 * (plan.Categories + plan.Samples)));
            logGrowth = Metropolis.Accepts(ref random, LogDensity(proposed) - LogDensity(logGrowth))
                ? proposed
                : logGrowth;
        }

        double growth = Math.Exp(logGrowth);
        Scale(state, factor, growth);
        for (int other = 0; other < plan.Columns; other++)
        {
            information[other, factor] /= growth;
            information[factor, other] /= growth;
        }

        double LogDensity(double g) =>
            (g * (plan.Categories - plan.Samples))
            - (0.5 * ((ofLoadings * Math.Exp(2 * g)) + (ofPath * Math.Exp(-2 * g))));
    }

    /// <summary>The offset takes on a multiple of a column, which every category's coefficient gives up.</summary>
    [MethodImpl(Jit.Hot)]
    private void Recentre(ref RandomSource random, int column)
    {
        T pull = default;
        for (int block = 0; block < state.Blocks; block++)
        {
            pull = T.Fma(state.Coefficients[block][column], precisions[block][column], pull);
        }

        double multiple = Gaussian(ref random, state.Total(precisions, column), T.Sum(pull));
        state.AddToAll(state.Coefficients, column, -multiple);
        Elementwise.AddScaled(state.Offsets.AsSpan(0, plan.Samples), multiple, state.Columns.Row(column));
    }
}
