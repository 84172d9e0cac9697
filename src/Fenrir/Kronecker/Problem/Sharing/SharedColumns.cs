namespace Fenrir;

/// <summary>
/// The shared states as K coefficients B, with η = each series' own part + X B: docs/mathematics.md, "Shared states".
/// A still copy, whose W is 0, has a column for each initial state. One that moves has a path: a column for its signal
/// at each time. Paths come first, each from its last time to its first, which makes the root of their precision an
/// upper triangle.
/// </summary>
internal sealed class SharedColumns
{
    private readonly List<SharedPath> paths = [];
    private readonly List<PathLayer> layers = [];
    private readonly List<StillCopy> stills = [];

    public SharedColumns(Schedule whole, StateProcess[] processes)
    {
        Whole = whole;
        Processes = processes;

        // Process 0 is the series' own.
        ILookup<bool, int> byStillness = Enumerable.Range(1, processes.Length - 1).ToLookup(i => IsStill(processes[i]));
        foreach (int process in byStillness[false])
        {
            AddPaths(process);
        }

        PathColumnCount = Count;
        foreach (int process in byStillness[true])
        {
            for (int copy = 0; copy < processes[process].Schedule.Series.Length; copy++)
            {
                stills.Add(new StillCopy(process, copy, Count));
                Count += processes[process].States;
            }
        }
    }

    public Schedule Whole { get; }

    public StateProcess[] Processes { get; }

    /// <summary>K.</summary>
    public int Count { get; private set; }

    /// <summary>The columns of all paths.</summary>
    public int PathColumnCount { get; }

    public IReadOnlyList<SharedPath> Paths => paths;

    public IReadOnlyList<StillCopy> Stills => stills;

    /// <summary>The entries of X in the paths' columns.</summary>
    public IReadOnlyList<PathLayer> Layers => layers;

    private static bool IsStill(StateProcess process) => !StepsThatShock(process.Schedule).Contains(true);

    /// <summary>For each step, whether its W is other than 0.</summary>
    private static bool[] StepsThatShock(Schedule schedule)
    {
        var gains = new FilterGains(schedule);
        gains.SetParameters(schedule.Parameters.Central());
        return [.. Enumerable.Range(0, schedule.Stops.Length).Select(t => gains.AllSteps.W(t).ContainsAnyExcept(0))];
    }

    private void AddPaths(int index)
    {
        StateProcess process = Processes[index];
        bool[] shocks = StepsThatShock(process.Schedule);

        // A regression reads each of its states with a weight of its own. Any other component has a constant F.
        bool isRegression = process.Schedule.Space.Parts[0].Component is RegressionComponent;
        for (int signal = 0; signal < (isRegression ? process.States : 1); signal++)
        {
            double[] weights = isRegression
                ? [.. Enumerable.Range(0, process.States).Select(state => state == signal ? 1.0 : 0)]
                : process.Schedule.ObservationAt(0).ToArray();
            int[] columns = new int[shocks.Length];
            foreach (SeriesRun copy in process.Schedule.Series)
            {
                NumberSteps(copy, shocks, columns);
                paths.Add(new SharedPath(index, copy, weights, columns));
            }

            int state = process.WholeStates[signal];
            double[] entries =
            [
                .. Enumerable.Range(0, Whole.Samples).Select(t => isRegression ? Whole.ObservationAt(t)[state] : 1),
            ];
            layers.Add(new PathLayer(Array.ConvertAll(process.StepOf, step => columns[step]), entries));
        }
    }

    /// <summary>Where fixed lags hold between whole steps, several times have one value and so one column.</summary>
    private void NumberSteps(SeriesRun copy, bool[] shocks, int[] columns)
    {
        for (int step = copy.EndStep - 1; step >= copy.FirstStep; step--)
        {
            columns[step] = Count;
            Count += shocks[step] || step == copy.FirstStep ? 1 : 0;
        }
    }
}

/// <summary>One signal of one copy of a shared component that moves.</summary>
/// <param name="Process">The place of its process.</param>
/// <param name="Copy">Its steps.</param>
/// <param name="StateWeights">The weights of the states that give the signal.</param>
/// <param name="ColumnOfStep">The column of each step of the process.</param>
internal sealed record SharedPath(int Process, SeriesRun Copy, double[] StateWeights, int[] ColumnOfStep);

/// <summary>One copy of a shared component whose states follow from their start.</summary>
internal sealed record StillCopy(int Process, int Copy, int FirstColumn);

/// <summary>For one signal of one component, the column that each sample reads, and with what weight.</summary>
internal sealed record PathLayer(int[] Columns, double[] Weights);
