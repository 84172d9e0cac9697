namespace Fenrir;

/// <summary>
/// A belief about the states of all series of a table, which goes on from a fit of its earlier samples. It stacks the
/// shared states and those of a few anchor series. Any other series joins the stack only while it is open:
/// docs/mathematics.md, "Scoring series together".
/// </summary>
internal sealed class SeriesStack
{
    /// <summary>Each sample costs the square of this.</summary>
    private const int MostStates = 2000;

    /// <summary>The anchors of each cohort have so many states in all. Each sample costs the cube of this.</summary>
    private const int AnchorStates = 16;

    private const int OwnProcess = 0;

    private readonly StateProcess[] processes;
    private readonly Dictionary<string, int> seriesPlaces;

    /// <summary>The first state of each copy that is always in the stack.</summary>
    private readonly Dictionary<(int Process, int Copy), int> stacked = [];

    /// <summary>
    /// The first of the last Q places. The open series has its own states there, or else the earlier values of
    /// those that are stacked.
    /// </summary>
    private readonly int firstSpare;

    /// <summary>For each series that is no anchor.</summary>
    private readonly Dictionary<string, SeriesCohort> cohortOf = [];

    private readonly List<SeriesCohort> cohorts = [];

    /// <summary>A copy that is missing is at its start.</summary>
    private readonly Dictionary<(int Process, int Copy), TimePoint> reached = [];

    /// <summary>For each series that the fit has seen, the point of its last step in the fitted schedule.</summary>
    private readonly Dictionary<string, int> fittedPoints;

    /// <summary>The series whose states fill the stack: the anchors, and a fitted one of each cohort.</summary>
    private readonly List<string> fillers = [];

    /// <param name="design">The whole table.</param>
    /// <param name="training">Its rows up to some time.</param>
    /// <param name="directions">As in <see cref="StateBelief"/>.</param>
    /// <param name="width">The length of the belief's rows.</param>
    public SeriesStack(Design design, Design training, int directions, int width)
    {
        seriesPlaces = design.Schedule.Series.Index().ToDictionary(run => run.Item.Name, run => run.Index);
        processes = StateProcess.Split(design.Schedule, design.CommonClock);
        ILookup<string, CountRow> fitted = training.Counts.Rows.ToLookup(row => row.Occasion.Series);
        TimePoint end = training.Counts.Rows.Max(row => row.Occasion.Time);
        Occasion[] ends = [.. fitted.Select(rows => new Occasion(end, rows.Key, rows.Last().Occasion.Covariates))];
        var timeline = new Timeline(training, ends);
        FittedSchedule = timeline.Schedule;
        fittedPoints = ends.Select(at => at.Series).Zip(timeline.Points).ToDictionary();

        // The best counted series come first, to be the anchors.
        string[][] alike =
        [
            .. seriesPlaces
                .Keys.OrderByDescending(name => fitted[name].Sum(row => 1 + Math.Log(1 + row.Total)))
                .GroupBy(name => string.Join(' ', CopiesOf(name).Where(copy => copy.Process != OwnProcess)))
                .Select(cohort => cohort.ToArray()),
        ];
        int anchors = AnchorsOfCohort();
        IEnumerable<(int Process, int Copy)> copies = alike.SelectMany(cohort =>
            cohort.Take(anchors).SelectMany(CopiesOf).Concat(CopiesOf(cohort[0]).Where(copy => copy.Process > 0))
        );
        foreach ((int Process, int Copy) copy in copies.Distinct())
        {
            stacked[copy] = firstSpare;
            firstSpare += processes[copy.Process].WholeStates.Length;
        }

        Require.InRange(firstSpare, 1, MostStates, "The number of states that scoring must follow together");
        Belief = new(firstSpare + design.Space.States, directions, width);
        Array.ForEach(alike, cohort => AddCohort(cohort, anchors));
        Array.ForEach(ends, at => Reach(at.Series, end));
    }

    public StateBelief Belief { get; }

    /// <summary>The fit's steps, and one at its last time in each of its series.</summary>
    public Schedule FittedSchedule { get; }

    /// <summary>The points of those last steps.</summary>
    public IEnumerable<int> FittedPoints => fittedPoints.Values;

    private int OwnStates => processes[OwnProcess].WholeStates.Length;

    private int[] OwnPlaces => [.. Enumerable.Range(firstSpare, OwnStates)];

    /// <summary>Takes the copies that the fit has seen from its draws, and the rest from the prior.</summary>
    /// <param name="writeFitted">
    /// Fills the empty belief from some fitted points, each with the places of its states. The first to name a place
    /// fills it.
    /// </param>
    /// <param name="writePrior">Writes the prior variance of one of the model's states at a place.</param>
    /// <param name="cancellation">Stops the work.</param>
    public void Start(
        Action<(int Point, int[] Places)[]> writeFitted,
        Action<int, int> writePrior,
        CancellationToken cancellation
    )
    {
        foreach ((string series, SeriesCohort cohort) in cohortOf)
        {
            cancellation.ThrowIfCancellationRequested();
            Fill([series, .. fillers]);
            if (!fittedPoints.ContainsKey(series))
            {
                // Another series' states may have filled these places.
                Array.ForEach(OwnPlaces, Belief.Clear);
                WritePriors(series, OwnPlaces);
            }

            cohort.Close(series);
        }

        Fill(fillers);

        void Fill(List<string> series)
        {
            (int, int[] Places)[] seen =
            [
                .. series.Where(fittedPoints.ContainsKey).Select(name => (fittedPoints[name], PlacesOf(name))),
            ];
            Belief.Rows.Data.Clear();
            writeFitted(seen);
            HashSet<int> unseen = [.. Enumerable.Range(0, firstSpare).Except(seen.SelectMany(own => own.Places))];
            series.ForEach(name => WritePriors(name, unseen));
        }

        void WritePriors(string series, IReadOnlyCollection<int> places)
        {
            foreach ((int state, int place) in PlacesOf(series).Index().Where(at => places.Contains(at.Item)))
            {
                writePrior(state, place);
            }
        }
    }

    /// <summary>The place of each of the model's states, while a series is open.</summary>
    public int[] PlacesOf(string series)
    {
        int[] places = new int[Belief.States - firstSpare];
        foreach ((int Process, int Copy) copy in CopiesOf(series))
        {
            foreach ((int own, int state) in processes[copy.Process].WholeStates.Index())
            {
                places[state] = FirstOf(copy) + own;
            }
        }

        return places;
    }

    /// <summary>Brings a series into the belief, and says how each copy that it reads gets to a time.</summary>
    public CopyMove[] Open(string series, TimePoint time)
    {
        for (int spare = firstSpare; spare < Belief.States; spare++)
        {
            Belief.Clear(spare);
        }

        cohortOf.GetValueOrDefault(series)?.Open(series);
        foreach ((int place, int earlier) in Moving(series, time))
        {
            Belief.CopyState(place, earlier);
        }

        return
        [
            .. CopiesOf(series)
                .Select(copy => new CopyMove(FirstOf(copy), SpaceOf(copy.Process), PassageOf(copy, time))),
        ];
    }

    /// <summary>Keeps what the belief now says, after those moves have been made.</summary>
    public void Close(string series, TimePoint time)
    {
        (int, int)[] moved = [.. Moving(series, time)];
        cohorts.ForEach(cohort => cohort.Follow(moved));
        cohortOf.GetValueOrDefault(series)?.Close(series);

        Reach(series, time);
    }

    /// <summary>
    /// Given constants, series are independent. A shared path ties them further, through its past. Their own levels
    /// then pin that path down, and a few of those stand in for all.
    /// </summary>
    private int AnchorsOfCohort() =>
        OwnStates == 0 ? int.MaxValue
        : Enumerable.Range(1, processes.Length - 1).Any(Moves) ? Math.Max(1, AnchorStates / OwnStates)
        : 0;

    private void AddCohort(string[] series, int anchors)
    {
        fillers.AddRange(series.Take(Math.Max(1, anchors)));
        if (series.Length > anchors)
        {
            IEnumerable<int> places = series.Take(anchors + 1).SelectMany(PlacesOf).Distinct();
            int[] given = [.. places.Where(place => place < firstSpare)];
            cohorts.Add(new(Belief, given, OwnPlaces, Belief.States - firstSpare));
            Array.ForEach(series[anchors..], name => cohortOf[name] = cohorts[^1]);
        }
    }

    private IEnumerable<(int Process, int Copy)> CopiesOf(string series) =>
        from process in processes.Index()
        where process.Item.WholeStates.Length > 0
        select (process.Index, process.Item.CopyOf[seriesPlaces[series]]);

    private int FirstOf((int Process, int Copy) copy) => stacked.GetValueOrDefault(copy, firstSpare);

    private StateSpace SpaceOf(int process) => processes[process].Schedule.Space;

    private bool Moves(int process) => SpaceOf(process).Parts.Any(part => !part.Component.IsConstant);

    private Passage PassageOf((int Process, int Copy) copy, TimePoint time)
    {
        SeriesRun run = processes[copy.Process].Schedule.Series[copy.Copy];
        double start = reached.TryGetValue(copy, out TimePoint last) ? run.Clock.Position(last) : 0;
        return new(run.Name, run.Clock, start, run.Clock.Position(time));
    }

    /// <summary>The stacked states that change on a series' way to a time, each with a spare place.</summary>
    private IEnumerable<(int Place, int Earlier)> Moving(string series, TimePoint time) =>
        CopiesOf(series)
            .Where(copy => stacked.ContainsKey(copy) && Moves(copy.Process) && PassageOf(copy, time).Steps > 0)
            .SelectMany(copy => Enumerable.Range(stacked[copy], processes[copy.Process].WholeStates.Length))
            .Select((place, index) => (place, Belief.States - 1 - index));

    private void Reach(string series, TimePoint time)
    {
        foreach ((int, int) copy in CopiesOf(series))
        {
            reached[copy] = time;
        }
    }
}

/// <summary>The move of one copy of some states, which begin at a place in the stack.</summary>
internal sealed record CopyMove(int FirstState, StateSpace Space, Passage Passage);
