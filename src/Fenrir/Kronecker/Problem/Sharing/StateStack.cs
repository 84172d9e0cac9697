namespace Fenrir;

/// <summary>
/// The places of every copy of every process in one long state. After its last sample a copy is not needed, and one
/// that begins later takes its place. So the length goes by the series that overlap in time.
/// </summary>
internal sealed class StateStack
{
    private readonly StateProcess[] processes;

    /// <summary>By process and copy.</summary>
    private readonly (int FirstState, bool TakesOver)[][] copies;

    public StateStack(Schedule whole, StateProcess[] processes)
    {
        this.processes = processes;
        int[] seriesInTurn = [.. whole.StepsInOrderOfTime().Select(step => step.Series)];
        copies = new (int, bool)[processes.Length][];
        foreach ((int index, StateProcess process) in processes.Index())
        {
            copies[index] = new (int, bool)[process.Schedule.Series.Length];
            Dictionary<int, int> samplesLeft = seriesInTurn.CountBy(series => process.CopyOf[series]).ToDictionary();
            HashSet<int> begun = [];
            Stack<int> vacated = [];
            foreach (int copy in seriesInTurn.Select(series => process.CopyOf[series]))
            {
                if (begun.Add(copy))
                {
                    bool takesOver = vacated.TryPop(out int first);
                    copies[index][copy] = (takesOver ? first : States, takesOver);
                    States += takesOver ? 0 : process.WholeStates.Length;
                }

                if (--samplesLeft[copy] == 0)
                {
                    vacated.Push(FirstOf(index, copy));
                }
            }
        }
    }

    public int States { get; }

    /// <summary>The place of the first state of one copy.</summary>
    public int FirstOf(int process, int copy) => copies[process][copy].FirstState;

    /// <summary>Whether a copy has the place of an earlier one.</summary>
    public bool TakesOver(int process, int copy) => copies[process][copy].TakesOver;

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
        var scaled = new HashSet<(int State, int Parameter)>();
        foreach ((int index, StateProcess process) in processes.Index())
        {
            foreach ((int copy, SeriesRun run) in process.Schedule.Series.Index())
            {
                int first = FirstOf(index, copy);
                scaled.UnionWith(run.Start.Scaled.Select(entry => (first + entry.State, entry.Parameter)));
                for (int i = 0; i < process.WholeStates.Length; i++)
                {
                    variance[(first + i) * (States + 1)] = run.Start.Variance[i * (process.States + 1)];
                }
            }
        }

        return new InitialState(States, [], variance) { Scaled = [.. scaled] };
    }
}
