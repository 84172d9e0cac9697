namespace Fenrir;

/// <summary>The order in which the engine takes samples that share a time.</summary>
internal enum Replicates
{
    /// <summary>By <see cref="ReplicateOrder"/>, so that a seed gives the same fit for any order of rows.</summary>
    Sorted,

    /// <summary>As the table has them, for users' own η and for saved fits of format 1.</summary>
    AsGiven,
}

/// <summary>
/// A model joined to a table, as far as that is the same in every family. The threads of a fit share it, and none
/// changes it.
/// </summary>
internal class Design
{
    /// <summary>The cells of a table are indexed by 32-bit integers, twice over.</summary>
    private const long MostCells = 1_000_000_000;

    private readonly Lazy<Estimability> estimability;
    private TermSearch? clearTerms;
    private readonly Dictionary<string, double> lastPositions = [];

    /// <param name="resolved">A model with no default left open.</param>
    /// <param name="counts">The data.</param>
    /// <param name="order">The order of replicates.</param>
    public Design(Model resolved, CountTable counts, Replicates order = Replicates.Sorted)
    {
        Counts = counts;
        Order = order;
        Space = new StateSpace(resolved, counts.Categories);
        IEnumerable<CountRow> rows =
            order == Replicates.Sorted
                ? counts.Replicates().SelectMany(set => set.Order(ReplicateOrder.Instance))
                : counts.Rows;
        Observed = [.. rows.Where(row => row.Total > 0)];
        TotalCount = Observed.Sum(row => (double)row.Total);
        CheckSize();
        Clocks = SeriesClock.AllOf(counts, resolved.Step!);
        CommonClock = Clocks.Values.MinBy(clock => clock.First.Value);
        Traits = new SeriesTraits(resolved, counts);
        Schedule = new Schedule(
            Space,
            Clocks,
            Array.ConvertAll(Observed, row => new Stop(row.Occasion, Observed: true))
        );
        foreach (CountRow row in counts.Rows)
        {
            lastPositions[row.Occasion.Series] = Clocks[row.Occasion.Series].Position(row.Occasion.Time);
        }

        estimability = new(() => new Estimability(Schedule, CommonClock));
    }

    /// <summary>For a family that adds its own workings to a design.</summary>
    protected Design(Design other)
    {
        Counts = other.Counts;
        Order = other.Order;
        Space = other.Space;
        Observed = other.Observed;
        TotalCount = other.TotalCount;
        Clocks = other.Clocks;
        CommonClock = other.CommonClock;
        Traits = other.Traits;
        Schedule = other.Schedule;
        lastPositions = other.lastPositions;
        estimability = other.estimability;
    }

    public CountTable Counts { get; }

    public Replicates Order { get; }

    public StateSpace Space { get; }

    /// <summary>The N samples that have counts, in the engine's order.</summary>
    public CountRow[] Observed { get; }

    public Dictionary<string, SeriesClock> Clocks { get; }

    /// <summary>
    /// That of shared states, and of series that the table lacks. It starts at the table's first time.
    /// </summary>
    public SeriesClock CommonClock { get; }

    public SeriesTraits Traits { get; }

    /// <summary>One step for each observed sample.</summary>
    public Schedule Schedule { get; }

    public Estimability Estimability => estimability.Value;

    /// <summary>
    /// What the table clearly shows, beyond the effects of the model. Threads that race here find the same.
    /// </summary>
    public TermSearch TermSearch => clearTerms ??= TermSearch.In(this);

    public int Samples => Observed.Length;

    public double TotalCount { get; }

    /// <summary>Whether the table had more categories, which were left out for having no counts.</summary>
    public bool HasUncounted => Counts.AllCategories.Length > Categories;

    public int Categories => Counts.Categories.Length;

    public int Ratios => Categories - 1;

    /// <summary>Whether its series say anything of one that it lacks. A baseline of one series does not.</summary>
    public bool KnowsNewSeries =>
        Space.Model.SharesMoreThanBaseline || (Space.Model.SharesStates && Counts.Series.Length > 1);

    public bool HasUnasked => Array.Exists(Observed, row => !row.Unasked.IsEmpty);

    /// <summary>The model as it is, with its defaults filled in.</summary>
    public static Design Of(Model model, CountTable counts, Replicates order = Replicates.Sorted)
    {
        ArgumentNullException.ThrowIfNull(counts);
        CountTable used = WithoutMissedVisits(counts, model.CovariateNames);
        return new Design(model.Resolve(used.Categories.Length, used), used, order);
    }

    /// <summary>The place in <see cref="Observed"/> of each of the table's rows that has counts.</summary>
    public int[] SamplesInTableOrder()
    {
        // A table may hold one row object twice.
        var places = Enumerable
            .Range(0, Samples)
            .GroupBy(sample => Observed[sample])
            .ToDictionary(same => same.Key, same => new Queue<int>(same));
        return [.. Counts.Rows.Where(row => row.Total > 0).Select(row => places[row].Dequeue())];
    }

    /// <summary>The model's covariates in which some samples of one time differ.</summary>
    public ImmutableArray<string> CovariatesWithinTimes()
    {
        bool Differs(string name) =>
            Counts.Replicates().Any(set => set.DistinctBy(row => row.Occasion.Covariates.Find(name)).Count() > 1);

        return [.. Space.Model.CovariateNames.Where(Differs)];
    }

    /// <summary>The position of a series' last row on its clock.</summary>
    public double LastPosition(string series) => lastPositions[series];

    public bool FallsOnWholeSteps(bool onCommonClock = false) =>
        Counts
            .Rows.Select(row => row.Occasion)
            .All(at => double.IsInteger((onCommonClock ? CommonClock : Clocks[at.Series]).Position(at.Time)));

    /// <summary>
    /// With more than 40 log-ratios, η pins the parameters tightly, some rare category is always slow, and a draw is
    /// costly.
    /// </summary>
    public bool HasManyCategories => Ratios > 40;

    /// <summary>
    /// A row with no counts and no covariate says nothing, and nothing can be said of its composition.
    /// </summary>
    private static CountTable WithoutMissedVisits(CountTable counts, ImmutableArray<string> covariates)
    {
        bool IsMissed(CountRow row) =>
            row.Total == 0 && covariates.Any(name => row.Occasion.Covariates.Find(name) is null);

        CountRow[] missed = [.. counts.Rows.Where(IsMissed)];
        if (missed.Length == 0 || missed.Length == counts.Rows.Length)
        {
            return counts;
        }

        Message note = Codes.MissedVisits.Say(
            $"Skipped {Wording.Count(missed.Length, "row")} with neither counts nor the model's covariates, the "
                + $"first in {missed[0].Occasion}."
        );
        return counts.With(counts.Rows.Where(row => !IsMissed(row)), [note]);
    }

    private void CheckSize()
    {
        if (Samples == 0)
        {
            throw new InputException(
                "Every sample has a total of 0, so there is nothing to fit. "
                    + "Check that the right columns were read as counts."
            );
        }

        // The samples are padded to whole vectors of eight.
        if ((long)(Samples + 8) * Categories >= MostCells)
        {
            throw new InputException(words =>
                $"The table has a billion cells or more. Keep fewer categories ({words(Setting.Top)})."
            );
        }
    }
}
