namespace Fenrir;

/// <summary>The places of every copy of every process in one long state.</summary>
internal sealed class StateStack
{
    private readonly StateProcess[] processes;
    private readonly int[] firstStates;

    public StateStack(StateProcess[] processes)
    {
        this.processes = processes;
        firstStates = new int[processes.Length];
        foreach ((int index, StateProcess process) in processes.Index())
        {
            firstStates[index] = States;
            States += process.WholeStates.Length * process.Schedule.Series.Length;
        }
    }

    public int States { get; }

    /// <summary>The place of the first state of one copy.</summary>
    public int FirstOf(int process, int copy) => firstStates[process] + (copy * processes[process].WholeStates.Length);

    /// <summary>The place of each of the model's states, for one series.</summary>
    public int[] PlacesOf(int series)
    {
        int[] places = new int[processes.Sum(process => process.WholeStates.Length)];
        foreach ((int index, StateProcess process) in processes.Index())
        {
            foreach ((int own, int state) in process.WholeStates.Index())
            {
                places[state] = FirstOf(index, process.CopyOf[series]) + own;
            }
        }

        return places;
    }

    /// <summary>The prior of the whole stack, in which copies are independent and have a diagonal C₀.</summary>
    public InitialState Start()
    {
        double[] variance = new double[States * States];
        var scaled = new List<(int State, int Parameter)>();
        foreach ((int index, StateProcess process) in processes.Index())
        {
            foreach ((int copy, SeriesRun run) in process.Schedule.Series.Index())
            {
                int first = FirstOf(index, copy);
                scaled.AddRange(run.Start.Scaled.Select(entry => (first + entry.State, entry.Parameter)));
                for (int i = 0; i < process.WholeStates.Length; i++)
                {
                    variance[(first + i) * (States + 1)] = run.Start.Variance[i * (process.States + 1)];
                }
            }
        }

        return new InitialState(States, [], variance) { Scaled = [.. scaled] };
    }
}
