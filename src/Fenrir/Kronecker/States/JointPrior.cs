namespace Fenrir;

/// <summary>
/// The prior of all states of a model that shares some, over a schedule. It holds one value of them, in which each
/// process is kept apart. One thread's workspace.
/// </summary>
internal sealed class JointPrior
{
    private readonly ProcessStates[] processes;

    /// <summary>The series and the step of each sample.</summary>
    private readonly (int Series, int Step)[] samples;

    public JointPrior(Schedule schedule, SeriesClock commonClock)
    {
        Schedule = schedule;
        IEnumerable<StateProcess> split = StateProcess
            .Split(schedule, commonClock)
            .Where(part => part.WholeStates.Length > 0);
        processes = [.. split.Select(process => new ProcessStates(process))];
        samples = [.. schedule.Steps().Where(at => schedule.Stops[at.Step].Observed)];
        NoiseRows = processes.Sum(process => process.Values.Rows);
    }

    public Schedule Schedule { get; }

    /// <summary>The rows of N(0, Σ) that <see cref="Simulate"/> takes.</summary>
    public int NoiseRows { get; }

    /// <summary>Sets the states to a draw from the prior.</summary>
    public void Simulate(ReadOnlySpan<double> parameters, Matrix noise)
    {
        int first = 0;
        foreach (ProcessStates process in processes)
        {
            process.Simulate(parameters, noise.RowRange(first, process.Values.Rows));
            first += process.Values.Rows;
        }
    }

    /// <summary>Takes F'Θ from a row for each sample.</summary>
    public void SubtractSignals(Matrix target)
    {
        foreach (ProcessStates own in processes)
        {
            Couple(own.Process, own.Values, -1, target, toSamples: true);
        }
    }

    /// <summary>
    /// Finds the shifts of the states, Cov(Θ, η) times a row for each sample, for the parameters last simulated. Adds
    /// their signals to other such rows.
    /// </summary>
    public void FindShifts(Matrix pulls, Matrix signals)
    {
        foreach (ProcessStates own in processes)
        {
            own.Pulls.Flat.Clear();
            Couple(own.Process, own.Pulls, 1, pulls, toSamples: false);
            own.FollowPulls();
            Couple(own.Process, own.Shifts, 1, signals, toSamples: true);
        }
    }

    /// <summary>Adds a multiple of the last shifts to the states.</summary>
    public void AddShifts(double weight)
    {
        foreach (ProcessStates own in processes)
        {
            Elementwise.AddScaled(own.Values.Flat, weight, own.Shifts.Flat);
        }
    }

    /// <summary>Writes all Q states for each point of the schedule. A series starts with each shared Θ₀.</summary>
    [MethodImpl(Jit.Hot)]
    public void WriteStates(Matrix target)
    {
        foreach (ProcessStates own in processes)
        {
            for (int series = 0; series < Schedule.Series.Length; series++)
            {
                SeriesRun run = Schedule.Series[series];
                Copy(own, own.Process.CopyFor(series).StartPoint, target, run.StartPoint);
                for (int step = run.FirstStep; step < run.EndStep; step++)
                {
                    Copy(own, own.Process.PointAfter(series, step), target, run.PointAfter(step));
                }
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private void Copy(ProcessStates own, int ownPoint, Matrix target, int point)
    {
        int[] states = own.Process.WholeStates;
        for (int i = 0; i < states.Length; i++)
        {
            own.Values.Row((ownPoint * states.Length) + i).CopyTo(target.Row((point * Schedule.States) + states[i]));
        }
    }

    /// <summary>
    /// Adds weight × F' times a process' rows to each sample's row, or weight × F times that row to them.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void Couple(StateProcess process, Matrix byPoint, double weight, Matrix bySample, bool toSamples)
    {
        int[] states = process.WholeStates;
        for (int sample = 0; sample < samples.Length; sample++)
        {
            (int series, int step) = samples[sample];
            int firstRow = process.PointAfter(series, step) * states.Length;
            for (int i = 0; i < states.Length; i++)
            {
                double f = weight * Schedule.ObservationAt(step)[states[i]];
                Span<double> ofSample = bySample.Row(sample);
                Span<double> ofState = byPoint.Row(firstRow + i);
                Elementwise.AddScaled(toSamples ? ofSample : ofState, f, toSamples ? ofState : ofSample);
            }
        }
    }
}
