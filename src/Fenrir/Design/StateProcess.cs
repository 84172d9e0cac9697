namespace Fenrir;

/// <summary>
/// Some of a model's states, which a priori move apart from all the others: the series' own, or those of one shared
/// component. Each copy of them is a "series" of its schedule.
/// </summary>
/// <param name="Schedule">
/// Its steps. A shared component has one for each distinct time of the series that share it.
/// </param>
/// <param name="WholeStates">The place of each of its states among the whole model's.</param>
/// <param name="StepOf">For each step of the whole schedule, the step of this one.</param>
/// <param name="CopyOf">For each series of the whole schedule, the place of the copy that it has.</param>
internal sealed record StateProcess(Schedule Schedule, int[] WholeStates, int[] StepOf, int[] CopyOf)
{
    public int States => Schedule.States;

    /// <summary>The series' own states first, and then each shared component's.</summary>
    public static StateProcess[] Split(Schedule whole, SeriesClock commonClock)
    {
        IEnumerable<StateProcess> shared = whole
            .Space.Parts.Where(part => part.Component.Sharing is not null)
            .Select(part => Shared(whole, part, commonClock));
        return [Own(whole, [.. whole.Space.Parts.Where(part => part.Component.Sharing is null)]), .. shared];
    }

    /// <summary>The copy that a series of the whole schedule has.</summary>
    public SeriesRun CopyFor(int series) => Schedule.Series[CopyOf[series]];

    /// <summary>The point of this schedule that goes with a step of the whole one.</summary>
    public int PointAfter(int series, int wholeStep) => CopyFor(series).PointAfter(StepOf[wholeStep]);

    /// <summary>Some parts of which each series has a copy.</summary>
    public static StateProcess Own(Schedule whole, StateSpace.Part[] parts)
    {
        Dictionary<string, SeriesClock> clocks = whole.Series.ToDictionary(run => run.Name, run => run.Clock);
        return new StateProcess(
            new Schedule(whole.Space.Only(parts), clocks, whole.Stops),
            [.. parts.SelectMany(part => Enumerable.Range(part.FirstState, part.States))],
            [.. Enumerable.Range(0, whole.Stops.Length)],
            [.. Enumerable.Range(0, whole.Series.Length)]
        );
    }

    public static StateProcess Shared(Schedule whole, StateSpace.Part part, SeriesClock clock)
    {
        Sharing sharing = part.Component.Sharing!;
        Occasion[] relabelled =
        [
            .. whole
                .Stops.Select(stop => stop.Occasion)
                .Select(at => new Occasion(at.Time, sharing.LabelOf(at), at.Covariates)),
        ];
        var distinct = new List<Occasion>();
        int[] stepOf = new int[relabelled.Length];
        IEnumerable<(int Index, Occasion Item)> inOrder = relabelled
            .Index()
            .OrderBy(at => at.Item.Series, NaturalOrder.Instance)
            .ThenBy(at => at.Item.Time.Value);
        foreach ((int step, Occasion at) in inOrder)
        {
            // Two times that differ by rounding alone would be two unknowns that must be equal.
            bool isNew =
                distinct.Count == 0
                || distinct[^1].Series != at.Series
                || SeriesClock.Snap(clock.Position(at.Time) - clock.Position(distinct[^1].Time)) > 0;
            if (isNew)
            {
                distinct.Add(at);
            }

            stepOf[step] = distinct.Count - 1;
        }

        string[] labels = [.. distinct.Select(at => at.Series).Distinct()];
        var schedule = new Schedule(
            whole.Space.Only([part]),
            labels.ToDictionary(label => label, _ => clock),
            [.. distinct.Select(at => new Stop(at, Observed: false))]
        );
        return new StateProcess(
            schedule,
            [.. Enumerable.Range(part.FirstState, part.States)],
            stepOf,
            Array.ConvertAll(whole.Series, run => Array.IndexOf(labels, relabelled[run.FirstStep].Series))
        );
    }
}
