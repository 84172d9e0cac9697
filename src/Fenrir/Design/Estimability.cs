namespace Fenrir;

/// <summary>
/// Which effects the samples can show, as in a linear model: those whose column of F is no combination of the other
/// effects', an intercept, a season or an undamped slope. Any other has only its prior to go by. The levels of series
/// and groups are random effects about the intercept, and so hide nothing.
/// </summary>
internal sealed class Estimability
{
    private readonly Schedule schedule;
    private readonly SeriesClock commonClock;
    private readonly HashSet<Copy> shown = [];

    /// <summary>For each state with a copy that is not shown, the components that hide it.</summary>
    private readonly Dictionary<int, List<Component?>> hiders = [];

    public Estimability(Schedule schedule, SeriesClock commonClock)
    {
        this.schedule = schedule;
        this.commonClock = commonClock;

        foreach (
            StateSpace.Part part in schedule.Space.Parts.Where(part =>
                part.Component.IsEffect || part.Component is RegressionComponent
            )
        )
        {
            if (LevelThatRepeats(part.Component) is { } level)
            {
                HeldByLevels.Add((part.Component, level));
            }
            else
            {
                Judged.Add(part);
            }
        }

        // The series' own states are drawn about the shared ones, so each kind is judged apart.
        ILookup<bool, StateSpace.Part> byIsShared = schedule.Space.Parts.ToLookup(part =>
            part.Component.Sharing is not null
        );
        Judge(schedule.Series, TermsOf([.. byIsShared[true]]));
        Term[] own = TermsOf([.. byIsShared[false]]);
        Array.ForEach(schedule.Series, series => Judge([series], own));
    }

    /// <summary>The effects and regressions that the samples must show.</summary>
    public List<StateSpace.Part> Judged { get; } = [];

    /// <summary>
    /// Each regression beside a level that has a copy for each of its labels, and so holds all that the regression
    /// could, whatever the table.
    /// </summary>
    public List<(Component Regression, Component Level)> HeldByLevels { get; } = [];

    /// <summary>Whether the copy of a state that holds on an occasion is shown.</summary>
    public bool Shows(Component component, int state, Occasion at) =>
        shown.Contains(new(state, OwnerOf(component.Sharing, at)));

    public bool ShowsAnywhere(int state) => shown.Any(copy => copy.State == state);

    /// <summary>The components from which a state cannot be told apart, with null for the intercept.</summary>
    public IEnumerable<Component?> HidersOf(int state) => hiders.GetValueOrDefault(state) ?? [];

    private static string OwnerOf(Sharing? sharing, Occasion at) => sharing?.LabelOf(at) ?? at.Series;

    /// <summary>The paths that the initial states of a season or of an undamped trend trace out.</summary>
    private static IEnumerable<Func<double, double>> FixedPathsOf(Component component) =>
        component switch
        {
            SeasonComponent season => from harmonic in Enumerable.Range(1, season.Harmonics)
            from wave in new Func<double, double>[] { double.CosPi, double.SinPi }
            select (Func<double, double>)(position => wave(2 * harmonic * (position % season.Period) / season.Period)),
            TrendComponent { IsUndamped: true } => [position => position],
            _ => [],
        };

    /// <summary>Groups with slopes of their own need not differ at the start, unless an effect says so.</summary>
    private static Sharing? SharingOfIntercept(Term effect) =>
        effect is { Component: DriftComponent, Sharing: not null } ? Sharing.ByAll : effect.Sharing;

    private Component? LevelThatRepeats(Component effect) =>
        effect is RegressionComponent { Levels.IsEmpty: false, Sharing: not null }
            ? schedule.Space.Model.Components.FirstOrDefault(level =>
                level.IsLevel && level.Sharing?.Covariate == effect.Name
            )
            : null;

    /// <summary>None if there is no effect among the parts.</summary>
    private Term[] TermsOf(StateSpace.Part[] parts)
    {
        Term[] effects =
        [
            .. from part in parts.Intersect(Judged)
            from state in Enumerable.Range(part.FirstState, part.States)
            select new Term(part.Component, state, part.Component.Sharing, (_, step) =>
                schedule.ObservationAt(step)[state]
            ),
        ];
        IEnumerable<Term> intercepts =
            from sharing in effects.Select(SharingOfIntercept).Distinct()
            where schedule.Space.HasLevel
            select new Term(null, null, sharing, (_, _) => 1);
        IEnumerable<Term> paths =
            from part in parts
            let sharing = part.Component.Sharing
            from path in FixedPathsOf(part.Component)
            select new Term(part.Component, null, sharing, (run, step) =>
                path((sharing is null ? run.Clock : commonClock).Position(schedule.Stops[step].Occasion.Time))
            );
        return effects.Length == 0 ? [] : [.. intercepts, .. paths, .. effects];
    }

    private void Judge(SeriesRun[] series, Term[] terms)
    {
        if (terms.Length == 0)
        {
            return;
        }

        // A term has a column for each series or group that has a copy of it.
        Column[][] bySeries = Array.ConvertAll(series, run =>
            Array.ConvertAll(terms, term => new Column(
                term,
                OwnerOf(term.Sharing, schedule.Stops[run.FirstStep].Occasion)
            ))
        );
        Column[] columns = [.. bySeries.SelectMany(own => own).Distinct()];
        Column[][] tangles =
        [
            .. LinearDependence
                .Among(Gram(series, bySeries, columns))
                .Select(set => Array.ConvertAll(set, place => columns[place])),
        ];
        shown.UnionWith(
            from column in columns.Except(tangles.SelectMany(tangle => tangle))
            where column.Term.State is not null
            select new Copy(column.Term.State!.Value, column.Owner)
        );
        foreach (Column[] tangle in tangles)
        {
            foreach (int state in tangle.Select(column => column.Term.State).OfType<int>())
            {
                hiders.TryAdd(state, []);
                hiders[state]
                    .AddRange(tangle.Where(other => other.Term.State != state).Select(other => other.Term.Component));
            }
        }
    }

    private static Matrix Gram(SeriesRun[] series, Column[][] bySeries, Column[] columns)
    {
        Dictionary<Column, int> places = columns.Index().ToDictionary(column => column.Item, column => column.Index);
        var gram = new Matrix(columns.Length, columns.Length);
        foreach ((SeriesRun run, Column[] own) in series.Zip(bySeries))
        {
            int[] at = Array.ConvertAll(own, column => places[column]);
            foreach (int step in Enumerable.Range(run.FirstStep, run.Steps))
            {
                double[] weights = Array.ConvertAll(own, column => column.Term.Weight(run, step));
                for (int i = 0; i < own.Length; i++)
                {
                    for (int j = 0; j < own.Length && weights[i] != 0; j++)
                    {
                        gram[at[i], at[j]] += weights[i] * weights[j];
                    }
                }
            }
        }

        return gram;
    }

    /// <summary>A regressor. An intercept has no component, and only an effect has a state.</summary>
    private sealed record Term(Component? Component, int? State, Sharing? Sharing, Func<SeriesRun, int, double> Weight);

    private readonly record struct Column(Term Term, string Owner);

    /// <summary>A state of one series, or of one group of those that share it.</summary>
    private readonly record struct Copy(int State, string Owner);
}
