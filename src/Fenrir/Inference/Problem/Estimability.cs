namespace Fenrir;

/// <summary>
/// Which effects the samples can show, as in a linear model: those whose column of F is no combination of the other
/// effects' and the levels'. Any other has only its prior to go by.
/// </summary>
internal sealed class Estimability
{
    private readonly Schedule schedule;
    private readonly HashSet<Copy> shown = [];

    /// <summary>For each state with a copy that is not shown, the other states that hide it.</summary>
    private readonly Dictionary<int, SortedSet<int>> hiders = [];

    public Estimability(Schedule schedule)
    {
        this.schedule = schedule;
        StateSpace.Part[] effects = [.. schedule.Space.Parts.Where(part => IsJudged(part.Component))];
        StateSpace.Part[] levels = [.. schedule.Space.Parts.Where(part => part.Component.IsLevel)];

        // The series' own states are drawn about the shared ones, and so hide none of those.
        static bool IsShared(StateSpace.Part part) => part.Component.Sharing is not null;
        Judge(schedule.Series, Array.FindAll(levels, IsShared), Array.FindAll(effects, IsShared));
        StateSpace.Part[] anyLevel = [.. levels.OrderBy(IsShared).Take(1)];
        StateSpace.Part[] own = Array.FindAll(effects, part => !IsShared(part));
        Array.ForEach(schedule.Series, series => Judge([series], anyLevel, own));
    }

    public static bool IsJudged(Component component) => component.IsEffect || component is RegressionComponent;

    /// <summary>Whether the copy of a state that holds on an occasion is shown.</summary>
    public bool Shows(Component component, int state, Occasion at) => shown.Contains(CopyOf(component, state, at));

    public bool ShowsAnywhere(int state) => shown.Any(copy => copy.State == state);

    /// <summary>The states from which one cannot be told apart. None, if its weight is always zero.</summary>
    public IEnumerable<int> HidersOf(int state) => hiders.GetValueOrDefault(state) ?? [];

    private static Copy CopyOf(Component component, int state, Occasion at) =>
        new(state, component.Sharing?.LabelOf(at) ?? at.Series);

    private void Judge(SeriesRun[] series, StateSpace.Part[] levels, StateSpace.Part[] effects)
    {
        if (effects.Length == 0)
        {
            return;
        }

        (Component Component, int State)[] states =
        [
            .. levels.Select(part => (part.Component, part.FirstState)),
            .. from part in effects
            from state in Enumerable.Range(part.FirstState, part.States)
            select (part.Component, state),
        ];
        Copy[][] copies = Array.ConvertAll(series, run =>
            Array.ConvertAll(states, at => CopyOf(at.Component, at.State, schedule.Stops[run.FirstStep].Occasion))
        );
        Copy[] columns = [.. copies.SelectMany(own => own).Distinct()];
        List<int[]> dependent = LinearDependence.Among(Gram(series, copies, columns));
        shown.UnionWith(columns.Except(dependent.SelectMany(set => set).Select(column => columns[column])));
        foreach (int[] tangled in dependent.Select(set => Array.ConvertAll(set, column => columns[column].State)))
        {
            foreach (int state in tangled)
            {
                hiders.TryAdd(state, []);
                hiders[state].UnionWith(tangled.Where(other => other != state));
            }
        }
    }

    private Matrix Gram(SeriesRun[] series, Copy[][] copies, Copy[] columns)
    {
        Dictionary<Copy, int> places = columns.Index().ToDictionary(column => column.Item, column => column.Index);
        var gram = new Matrix(columns.Length, columns.Length);
        foreach ((SeriesRun run, Copy[] own) in series.Zip(copies))
        {
            int[] at = Array.ConvertAll(own, copy => places[copy]);
            for (int step = run.FirstStep; step < run.EndStep; step++)
            {
                Span<double> f = schedule.ObservationAt(step);
                for (int i = 0; i < own.Length; i++)
                {
                    for (int j = 0; j < own.Length && f[own[i].State] != 0; j++)
                    {
                        gram[at[i], at[j]] += f[own[i].State] * f[own[j].State];
                    }
                }
            }
        }

        return gram;
    }

    /// <summary>A state of one series, or of one group of those that share it.</summary>
    private readonly record struct Copy(int State, string Owner);
}
