namespace Fenrir.Kernels;

/// <summary>
/// A Gaussian model in each lane: y = Xβ + Az + e. X is a table of regressors, A comes from some
/// <see cref="PackSteps"/>, z is standard, and β and e have variances of their own. S is the covariance of y.
/// </summary>
internal sealed unsafe class PackSmoother<T>(PackSteps steps, int mostColumns)
    where T : unmanaged, IPack<T>
{
    // The static states lead the columns of the regression.
    private readonly int statics = steps.Statics;
    private readonly Sheet<T>? wholeTable =
        steps.Statics > 0 ? PackProducts<T>.NewTable(steps.Count, steps.Statics + mostColumns) : null;
    private readonly PackGains<T> filter = new(steps, steps.Statics + mostColumns);
    private readonly PackCholesky<T> precision = new(steps.Statics + mostColumns);
    private readonly Sheet<T> sds = new(steps.Sections + mostColumns);
    private readonly Sheet<T> coefficients = new(steps.Statics + mostColumns + PackProducts<T>.Tile);
    private readonly Sheet<T> errors = new(steps.Count);
    private readonly Sheet<T> zeros = new(steps.Count);

    /// <summary>They may be replaced by others of the same shape.</summary>
    public PackSteps Steps { get; set; } = steps;

    /// <summary>An sd for each section of the noises, and then for each coefficient.</summary>
    public T* Sds => sds.First;

    public T* ColumnSds => sds.First + Steps.Sections;

    /// <summary>After <see cref="Regress"/>: the mean of β.</summary>
    public T* Coefficients => coefficients.First + statics;

    /// <summary>The variance of e where there is none.</summary>
    public T* Exact => zeros.First;

    /// <summary>Returns the lower triangle of X'(AA' + Var e)⁻¹X.</summary>
    public Sheet<T> Information(T* extra, T* table, int columns)
    {
        Whiten(extra, table, columns);
        AddPriors(statics);
        precision.Eliminate(statics, statics + columns);
        return precision.Entries;
    }

    /// <summary>Prepares to solve with S, given the variance of e. Returns ln |S|.</summary>
    [MethodImpl(Jit.Hot)]
    public T Factor(T* extra, T* table = null, int columns = 0)
    {
        T logDeterminant = Whiten(extra, table, columns);
        return logDeterminant + AddPriors(filter.Columns) + precision.Factor(filter.Columns);
    }

    /// <summary>Filters some y, and finds its <see cref="Coefficients"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public void Regress(T* values)
    {
        int columns = filter.Columns;
        T* means = coefficients.First;
        if (!Steps.IsWalk)
        {
            new Span<T>(means, columns).Clear();
            if (Steps.HasTwoStates)
            {
                PairPasses<T>.Forward(Steps, filter, values, errors.First, means);
            }
            else
            {
                StatePasses<T>.Forward(Steps, filter, values, errors.First, means);
            }

            precision.Down(means);
            precision.Up(means);
            StatePasses<T>.Subtract(Steps, filter, errors.First, means);
            return;
        }

        WalkPasses<T>.Forward(Steps, filter, values, errors.First);
        for (int first = 0; first < columns; first += PackProducts<T>.Tile)
        {
            WalkPasses<T>.Project(Steps, filter, errors.First, first, means + first);
        }

        // The last tile runs on into the table's next row, and must take nothing from it.
        new Span<T>(means + columns, PackProducts<T>.Tile).Clear();
        precision.Down(means);
        precision.Up(means);
        for (int first = 0; first < columns; first += PackProducts<T>.Tile)
        {
            WalkPasses<T>.Subtract(Steps, filter, errors.First, first, means + first);
        }
    }

    /// <summary>After <see cref="Regress"/>: y'S⁻¹y, as a sum of squares in which nothing cancels.</summary>
    [MethodImpl(Jit.Hot)]
    public T Misfit()
    {
        T sum = PackProducts<T>.Dot(errors.First, errors.First, Steps.Count);
        for (int k = 0; k < filter.Columns; k++)
        {
            T standard = coefficients.First[k] / PriorSd(k);
            sum = T.Fma(standard, standard, sum);
        }

        return sum;
    }

    /// <summary>weights = S⁻¹ × values. The two may be the same.</summary>
    [MethodImpl(Jit.Hot)]
    public void Solve(T* values, T* weights)
    {
        Regress(values);
        Smooth(weights);
    }

    /// <summary>After <see cref="Regress"/>: weights = S⁻¹y.</summary>
    [MethodImpl(Jit.Hot)]
    public void Smooth(T* weights) => Smooth(new KeepWeights<T>(weights));

    /// <summary>
    /// The same, handing each weight on from the last to the first. Returns the sum that is made of them.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public T Smooth<TUse>(TUse use)
        where TUse : struct, IWeightUse<T> =>
        Steps.IsWalk ? WalkPasses<T>.Backward(Steps, filter, errors.First, use)
        : Steps.HasTwoStates ? PairPasses<T>.Backward(Steps, filter, errors.First, use)
        : StatePasses<T>.Backward(Steps, filter, errors.First, use);

    /// <summary>values = Az. The states are kept too, if they are given room.</summary>
    [MethodImpl(Jit.Hot)]
    public void Simulate(T* noises, T* values, T* states = null)
    {
        if (Steps.IsWalk && states == null)
        {
            WalkPasses<T>.Simulate(Steps, Sds, noises, values);
            StaticStates<T>.AddSignal(Steps, Sds, noises, values);
        }
        else if (Steps.HasTwoStates && states == null)
        {
            PairPasses<T>.Simulate(Steps, Sds, noises, values);
            StaticStates<T>.AddSignal(Steps, Sds, noises, values);
        }
        else
        {
            StatePasses<T>.Simulate(Steps, Sds, noises, values, filter.Scratch.First, states);
        }
    }

    /// <summary>z += A' × weights.</summary>
    [MethodImpl(Jit.Hot)]
    public void AddAdjoint(T* weights, T* noises)
    {
        if (Steps.IsWalk)
        {
            WalkPasses<T>.AddAdjoint(Steps, Sds, weights, noises);
            StaticStates<T>.AddAdjoint(Steps, Sds, weights, noises);
        }
        else if (Steps.HasTwoStates)
        {
            PairPasses<T>.AddAdjoint(Steps, Sds, weights, noises);
            StaticStates<T>.AddAdjoint(Steps, Sds, weights, noises);
        }
        else
        {
            StatePasses<T>.AddAdjoint(Steps, Sds, weights, noises, filter.Scratch.First);
        }
    }

    /// <summary>Draws z from its prior.</summary>
    [MethodImpl(Jit.Hot)]
    public void DrawNoises(ref RandomSource random, T* noises)
    {
        for (int section = 0; section < Steps.Sections; section++)
        {
            PackRandom<T>.Normals(ref random, noises + Steps.SectionStart(section), Steps.SectionLength(section));
        }
    }

    /// <summary>
    /// Draws z given y − Xβ, by Durbin and Koopman's simulation smoother. Each step is seen exactly, or with a vast
    /// variance of e not at all. The workspace has a pack for each step.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void DrawNoisesGiven(ref RandomSource random, T* values, T* extra, T* noises, T* workspace)
    {
        DrawNoises(ref random, noises);
        Simulate(noises, workspace);
        for (int t = 0, count = Steps.Count; t < count; t++)
        {
            workspace[t] = values[t] - workspace[t];
        }

        Factor(extra);
        Solve(workspace, workspace);
        AddAdjoint(workspace, noises);
    }

    [MethodImpl(Jit.Inline)]
    private T PriorSd(int column) => column < statics ? Sds[Steps.Dynamics + column] : ColumnSds[column - statics];

    /// <summary>
    /// Adds the prior precisions of the leading columns, and returns the log determinant of that prior.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private T AddPriors(int columns)
    {
        var determinant = new LogProduct<T>();
        for (int k = 0; k < columns; k++)
        {
            T sd = PriorSd(k);
            precision.Entries[k][k] += T.Of(1) / (sd * sd);
            determinant.Multiply(sd * sd);
        }

        return determinant.Log(columns);
    }

    [MethodImpl(Jit.Hot)]
    private T Whiten(T* extra, T* table, int columns)
    {
        if (wholeTable is not null)
        {
            StaticStates<T>.Prepend(Steps, table, columns, wholeTable.First);
            table = wholeTable.First;
            columns += statics;
        }
        filter.Table = table;
        filter.Columns = columns;
        for (int row = 0; row < columns; row++)
        {
            precision.Entries.Row(row)[..(row + 1)].Clear();
        }

        if (Steps.IsWalk)
        {
            return WalkPasses<T>.Filter(Steps, Sds, extra, filter, precision.Entries);
        }

        T logDeterminant = Steps.HasTwoStates
            ? PairPasses<T>.Filter(Steps, Sds, extra, filter)
            : StatePasses<T>.Filter(Steps, Sds, extra, filter);
        if (Steps.HasTwoStates && columns > 0)
        {
            PairPasses<T>.WhitenColumns(Steps, filter);
        }

        for (int first = 0; first < Steps.Count; first += PackProducts<T>.Band)
        {
            int count = Math.Min(PackProducts<T>.Band, Steps.Count - first);
            PackProducts<T>.AddGram(filter.Whitened.First + ((nint)first * columns), count, columns, precision.Entries);
        }

        return logDeterminant;
    }
}
