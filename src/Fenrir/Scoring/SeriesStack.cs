namespace Fenrir;

/// <summary>
/// The states of all series of a table in one long state, with the time that each copy of them has reached. It goes on
/// from a fit of the table's earlier samples.
/// </summary>
internal sealed class SeriesStack
{
    /// <summary>
    /// Each sample costs the square of this, and past it the fit's draws leave their covariance too rough.
    /// </summary>
    private const int MostStates = 2000;

    private readonly StateProcess[] processes;
    private readonly StateStack stack;
    private readonly Dictionary<string, int> seriesPlaces;

    /// <summary>By a copy's first state. One that is missing is at its start.</summary>
    private readonly Dictionary<int, TimePoint> reached = [];

    /// <param name="design">The whole table.</param>
    /// <param name="training">Its rows up to some time.</param>
    public SeriesStack(Design design, Design training)
    {
        seriesPlaces = design.Schedule.Series.Index().ToDictionary(run => run.Item.Name, run => run.Index);
        processes = StateProcess.Split(design.Schedule, design.CommonClock);
        stack = new StateStack(processes);
        Require.InRange(
            States,
            1,
            MostStates,
            "The number of states of all series, for scoring a model that shares some,"
        );

        TimePoint end = training.Counts.Rows.Max(row => row.Occasion.Time);
        Occasion[] ends =
        [
            .. from series in design.Schedule.Series
            let last = training.Counts.Rows.LastOrDefault(row => row.Occasion.Series == series.Name)
            where last is not null
            select new Occasion(end, series.Name, last.Occasion.Covariates),
        ];
        var timeline = new Timeline(training, ends);
        FittedSchedule = timeline.Schedule;
        Begun = [.. timeline.Points.Zip(ends, (point, at) => (point, PlacesOf(at.Series)))];
        Array.ForEach(ends, at => Reach(at.Series, end));
    }

    public int States => stack.States;

    /// <summary>The fit's steps, and one at its last time in each of its series.</summary>
    public Schedule FittedSchedule { get; }

    /// <summary>For each series that the fit has seen: the point of that last step, and where its states lie.</summary>
    public (int Point, int[] Places)[] Begun { get; }

    /// <summary>The states that the fit has not seen, which start from the <see cref="Prior"/>.</summary>
    public IEnumerable<int> Unseen => Enumerable.Range(0, States).Except(Begun.SelectMany(series => series.Places));

    public InitialState Prior() => stack.Start();

    public int[] PlacesOf(string series) => stack.PlacesOf(seriesPlaces[series]);

    /// <summary>How each copy that a series reads gets to a time.</summary>
    public IEnumerable<CopyMove> MovesTo(string series, TimePoint time) =>
        from process in processes.Index()
        where process.Item.WholeStates.Length > 0
        let first = stack.FirstOf(process.Index, process.Item.CopyOf[seriesPlaces[series]])
        let run = process.Item.CopyFor(seriesPlaces[series])
        let start = reached.TryGetValue(first, out TimePoint last) ? run.Clock.Position(last) : 0
        select new CopyMove(
            first,
            process.Item.Schedule.Space,
            new(run.Name, run.Clock, start, run.Clock.Position(time))
        );

    /// <summary>Notes that those moves have been made.</summary>
    public void Reach(string series, TimePoint time)
    {
        foreach (CopyMove move in MovesTo(series, time))
        {
            reached[move.FirstState] = time;
        }
    }
}

/// <summary>The move of one copy of some states, which begin at a place in the stack.</summary>
internal sealed record CopyMove(int FirstState, StateSpace Space, Passage Passage);
