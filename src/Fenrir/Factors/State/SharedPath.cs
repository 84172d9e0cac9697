namespace Fenrir;

/// <summary>
/// Each category's path in a layer that series share. Its directions are coefficients of the regression, except while
/// it is joined for a move of its own.
/// </summary>
internal sealed unsafe class SharedPath<T>
    where T : unmanaged, IPack<T>
{
    private readonly FactorState<T> state;
    private readonly PathDirection[] directions;
    private readonly int firstColumn;
    private readonly int[] groups;
    private readonly PackSmoother<T> smoother;
    private readonly DirectionPaths<T> columns;
    private readonly Sheet<T> inOrderOfTime;
    private readonly Sheet<T> ownCoefficients;

    public SharedPath(FactorState<T> state, StateLayer layer)
    {
        this.state = state;
        Steps = new(layer);
        Steps.SetDampings(state.Hyperparameters.Parameters);
        Steps.SetScales(state.Gammas, state.Kappas);
        directions = state.Plan.Directions[layer];
        firstColumn = state.Plan.FirstColumnOf(layer);
        groups = layer.SectionGroups;
        smoother = new(Steps.Packed, 0);
        columns = new(state, layer);
        inOrderOfTime = new(Steps.Packed.Count);
        ownCoefficients = new(state.Plan.Columns);
        Noises = state.Counts.NewSheet(Steps.Packed.NoiseLength);
        Signals = state.Counts.NewCells();
        columns.Write(Steps.Packed);
    }

    public LayerSteps Steps { get; }

    /// <summary>Its standard noises. Along its directions they hold only while it is joined.</summary>
    public Sheet<T> Noises { get; }

    /// <summary>Its signal at each sample: all of it while it is joined, and else what its columns leave.</summary>
    public Sheet<T> Signals { get; }

    /// <summary>Takes its directions back from the regression.</summary>
    [MethodImpl(Jit.Hot)]
    public void Join()
    {
        for (int block = 0; block < state.Blocks; block++)
        {
            for (int i = 0; i < directions.Length; i++)
            {
                T standard = state.Coefficients[block][firstColumn + i] / SdOf(block, directions[i]);
                T change = standard - Along(block, directions[i]);
                foreach ((int place, double weight) in directions[i].Entries)
                {
                    Noises[block][place] += T.Of(weight) * change;
                }
            }

            Simulate(block);
        }
    }

    /// <summary>Gives them to the regression, as its noises now have them.</summary>
    [MethodImpl(Jit.Hot)]
    public void Split()
    {
        if (Steps.Layer.Dampings.Length > 0)
        {
            columns.Write(Steps.Packed);
        }

        state.Publish();
        for (int block = 0; block < state.Blocks; block++)
        {
            for (int i = 0; i < directions.Length; i++)
            {
                T coefficient = SdOf(block, directions[i]) * Along(block, directions[i]);
                state.Coefficients[block][firstColumn + i] = coefficient;
                ownCoefficients.First[firstColumn + i] = coefficient;
            }

            Simulate(block);
            PackProducts<T>.AddCombination(
                state.Table,
                state.Plan.Samples,
                state.Plan.Columns,
                ownCoefficients.First,
                -1,
                Signals[block]
            );
        }
    }

    public PathDirection[] DirectionsOf(int group) => Array.FindAll(directions, direction => direction.Group == group);

    /// <summary>The sum of squares of a group's standard shocks, apart from their parts along its directions.</summary>
    [MethodImpl(Jit.Hot)]
    public T SquaresOffDirections(int block, int group)
    {
        T sum = default;
        foreach (PathDirection direction in directions)
        {
            if (direction.Group != group)
            {
                continue;
            }

            T along = Along(block, direction);
            foreach ((int place, double weight) in direction.Entries)
            {
                T off = T.Fma(T.Of(-weight), along, Noises[block][place]);
                sum = T.Fma(off, off, sum);
            }
        }

        return sum;
    }

    [MethodImpl(Jit.Hot)]
    public void ScaleShocks(int block, int group, T growth)
    {
        foreach (PathDirection direction in directions)
        {
            foreach ((int place, _) in direction.Group == group ? direction.Entries : [])
            {
                Noises[block][place] *= growth;
            }
        }
    }

    private T SdOf(int block, PathDirection direction) =>
        PackMath<T>.Exp(T.Of(0.5) * state.LogVariances[block][direction.Group]);

    private T Along(int block, PathDirection direction)
    {
        T sum = default;
        foreach ((int place, double weight) in direction.Entries)
        {
            sum = T.Fma(T.Of(weight), Noises[block][place], sum);
        }

        return sum;
    }

    [MethodImpl(Jit.Hot)]
    private void Simulate(int block)
    {
        FactorState<T>.WriteSds(state.LogVariances[block], groups, smoother.Sds);
        smoother.Sds[Steps.Packed.NoiseSection] = default;
        smoother.Simulate(Noises[block], inOrderOfTime.First);
        int[] samples = Steps.Layer.WholeSteps;
        for (int step = 0; step < samples.Length; step++)
        {
            Signals[block][samples[step]] = inOrderOfTime.First[step];
        }
    }
}
