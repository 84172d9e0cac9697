namespace Fenrir;

/// <summary>The states of one process at all its points, as a linear function of noise and of pulls.</summary>
internal sealed class ProcessStates
{
    private readonly FilterGains gains;
    private readonly int states;
    private readonly double[] start;
    private readonly double[] startRoot;
    private readonly double[] shockRoots;

    public ProcessStates(StateProcess process)
    {
        Process = process;
        states = process.States;
        gains = new FilterGains(process.Schedule);
        start = new double[states * states];
        startRoot = new double[start.Length];
        shockRoots = new double[gains.StateVariances.Length];
        Values = new Matrix(process.Schedule.Points * states, process.Schedule.Space.Ratios);
        Pulls = Values.Copy();
        Shifts = Values.Copy();
    }

    public StateProcess Process { get; }

    /// <summary>Θ: its states' rows for each point.</summary>
    public Matrix Values { get; }

    /// <summary>In the same shape. <see cref="FollowPulls"/> uses them up.</summary>
    public Matrix Pulls { get; }

    /// <summary>In the same shape: what <see cref="FollowPulls"/> found.</summary>
    public Matrix Shifts { get; }

    /// <summary>Θ₀ = √C₀ ε, and then Θ_t = G Θ_{t−1} + √W ε.</summary>
    [MethodImpl(Jit.Hot)]
    public void Simulate(ReadOnlySpan<double> parameters, MatrixSpan noise)
    {
        // Every copy has the same C₀, since a model that shares states takes no initial states of the user's.
        Process.Schedule.Series[0].Start.WriteVariance(Process.Schedule.Parameters, parameters, start);
        start.CopyTo(startRoot, 0);
        SmallMatrix.SemidefiniteRoot(states, startRoot);
        gains.SetTransitions(parameters);
        gains.StateVariances.CopyTo(shockRoots, 0);
        for (int first = 0; first < shockRoots.Length; first += start.Length)
        {
            SmallMatrix.SemidefiniteRoot(states, shockRoots.AsSpan(first, start.Length));
        }

        RunForwards(startRoot, shockRoots, noise, Values);
    }

    /// <summary>
    /// Writes the prior covariance of the states times the pulls: Λ_{t−1} += G'Λ_t, and then the same pass forwards
    /// with C₀Λ and WΛ as its shocks.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void FollowPulls()
    {
        foreach (SeriesRun copy in Process.Schedule.Series)
        {
            for (int step = copy.EndStep - 1; step >= copy.FirstStep; step--)
            {
                MatrixSpan before = At(Pulls.Span, copy.PointBefore(step));
                RowProducts.Add(
                    gains.AllSteps.G(step),
                    At(Pulls.Span, copy.PointAfter(step)),
                    before,
                    transposed: true
                );
            }
        }

        RunForwards(start, gains.StateVariances, Pulls.Span, Shifts);
    }

    [MethodImpl(Jit.Hot)]
    private void RunForwards(double[] startWeights, double[] weightsByKind, MatrixSpan inputs, Matrix target)
    {
        foreach (SeriesRun copy in Process.Schedule.Series)
        {
            RowProducts.Transform(startWeights, At(inputs, copy.StartPoint), At(target.Span, copy.StartPoint));
            for (int step = copy.FirstStep; step < copy.EndStep; step++)
            {
                int point = copy.PointAfter(step);
                ReadOnlySpan<double> weights = weightsByKind.AsSpan(Process.Schedule.Kinds[step] * start.Length);
                RowProducts.Transform(gains.AllSteps.G(step), At(target.Span, point - 1), At(target.Span, point));
                RowProducts.Add(weights, At(inputs, point), At(target.Span, point));
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private MatrixSpan At(MatrixSpan byPoint, int point) => byPoint.Block(point * states, 0, states, byPoint.Columns);
}
