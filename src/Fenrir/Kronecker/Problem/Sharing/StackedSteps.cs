namespace Fenrir;

/// <summary>
/// All series as one, in order of time, whose state holds every copy of every process: docs/mathematics.md, "Shared
/// states". A step moves only the copies that its sample reads and that have not yet reached its time.
/// </summary>
internal sealed class StackedSteps : IStepPlan
{
    private readonly StateProcess[] processes;

    /// <summary>For each kind of step, the copies that move.</summary>
    private readonly List<Block[]> moves = [];

    /// <summary>A factor on the C₀ of the copies that begin in a step, since the filter sees theirs as W.</summary>
    private double initialWidening = 1;

    public StackedSteps(Schedule whole, StateProcess[] processes)
    {
        this.processes = processes;
        var stack = new StateStack(whole, processes);
        Parameters = whole.Parameters;
        States = stack.States;
        Observations = new double[whole.Samples * States];
        ObservationVariances = new double[whole.Samples];
        Kinds = new int[whole.Samples];
        StepOf = new int[whole.Samples];
        Series = [new SeriesRun("", whole.Series[0].Clock, stack.Start(), 0, whole.Samples, 0, whole.Samples, 0)];
        Lay(whole, stack);
    }

    public ParameterLayout Parameters { get; }

    public int States { get; }

    public SeriesRun[] Series { get; }

    public double[] Observations { get; }

    public double[] ObservationVariances { get; }

    public int[] Kinds { get; }

    public int KindCount => moves.Count;

    public int ScratchLength => (2 + Folding.ScratchMatrices) * (States + 1) * (States + 1);

    /// <summary>The step of each sample.</summary>
    public int[] StepOf { get; }

    public StackedSteps Widened(double factor)
    {
        var wider = (StackedSteps)MemberwiseClone();
        wider.initialWidening = factor;
        return wider;
    }

    public void Evaluate(ReadOnlySpan<double> parameters, Span<double> g, Span<double> w, Span<double> scratch)
    {
        int square = States * States;
        w.Clear();
        for (int kind = 0; kind < moves.Count; kind++)
        {
            SmallMatrix.Identity(States, g[(kind * square)..]);
            var stackedG = new MatrixSpan(g[(kind * square)..], States, States);
            var stackedW = new MatrixSpan(w[(kind * square)..], States, States);
            foreach ((int process, int first, int ownKind, bool takesOver) in moves[kind])
            {
                int size = processes[process].States;
                Span<double> ownG = scratch[..(size * size)];
                Span<double> ownW = scratch.Slice(size * size, size * size);
                processes[process].Schedule.Evaluate(ownKind, parameters, ownG, ownW, scratch[(2 * size * size)..]);
                if (takesOver)
                {
                    BeginAfresh(processes[process], parameters, ownG, ownW, scratch[(2 * size * size)..]);
                }

                Matrix.Copy(new MatrixSpan(ownG, size, size), stackedG.Block(first, first, size, size));
                Matrix.Copy(new MatrixSpan(ownW, size, size), stackedW.Block(first, first, size, size));
            }
        }
    }

    /// <summary>Makes a step forget what was there and start from the prior: W ← G C₀ G' + W, and G ← 0.</summary>
    private void BeginAfresh(
        StateProcess process,
        ReadOnlySpan<double> parameters,
        Span<double> g,
        Span<double> w,
        Span<double> scratch
    )
    {
        Span<double> start = scratch[..g.Length];
        process.Schedule.Series[0].Start.WriteVariance(Parameters, parameters, start);
        Elementwise.Scale(initialWidening, start, start);
        SmallMatrix.Propagate(process.States, g, start, w, w, scratch[g.Length..]);
        g.Clear();
    }

    private void Lay(Schedule whole, StateStack stack)
    {
        var kinds = new Dictionary<string, int>();
        var reached = new HashSet<(int Process, int Step)>();
        int[][] places = [.. Enumerable.Range(0, whole.Series.Length).Select(stack.PlacesOf)];
        foreach ((int step, (int series, int sample)) in whole.StepsInOrderOfTime().Index())
        {
            StepOf[sample] = step;
            ObservationVariances[step] = whole.Gammas[sample];
            foreach ((int state, int place) in places[series].Index())
            {
                Observations[(step * States) + place] = whole.ObservationAt(sample)[state];
            }

            var moved = new List<Block>();
            foreach ((int index, StateProcess process) in processes.Index())
            {
                int ownStep = process.StepOf[sample];
                if (process.WholeStates.Length > 0 && reached.Add((index, ownStep)))
                {
                    int copy = process.CopyOf[series];
                    bool takesOver = stack.TakesOver(index, copy) && ownStep == process.CopyFor(series).FirstStep;
                    moved.Add(new Block(index, stack.FirstOf(index, copy), process.Schedule.Kinds[ownStep], takesOver));
                }
            }

            string key = string.Join(' ', moved);
            if (kinds.TryAdd(key, moves.Count))
            {
                moves.Add([.. moved]);
            }

            Kinds[step] = kinds[key];
        }
    }

    /// <summary>A copy that takes one kind of step of its process.</summary>
    private readonly record struct Block(int Process, int FirstState, int Kind, bool TakesOver);
}
