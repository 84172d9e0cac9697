namespace Fenrir;

/// <summary>
/// How the density divides by A, the covariance of the samples. Shared states either join every series' own in one
/// filter, or stay out of it as the columns of a term of low rank, whichever is cheaper.
/// </summary>
/// <param name="Steps">The steps of the filter, one for each sample.</param>
/// <param name="StepOf">The step of each sample. Null where they are in the samples' own order.</param>
/// <param name="Columns">The shared states that the filter leaves out, if any.</param>
internal sealed record DensityPlan(IStepPlan Steps, int[]? StepOf, SharedColumns? Columns)
{
    /// <summary>Each block of a metric keeps a square matrix of this side.</summary>
    private const int MostColumns = 2000;

    /// <summary>Each step of a stack may have a G and a W of its own.</summary>
    private const long MostStackedEntries = 20_000_000;

    /// <summary>About how many times a filter's gains are used before they are formed again.</summary>
    private const double PassesForRebuild = 10;

    /// <summary>
    /// About the doubles that shared states add to a chain, with its three metrics of a block for each category.
    /// </summary>
    public double ExtraDoubles(int categories)
    {
        const int Metrics = 3;
        const int MatricesForFilter = 3;
        double samples = Steps.Kinds.Length;
        double rank = Columns?.Count ?? 0;
        double stacked = StepOf is null ? 0 : Steps.States;
        double forBlock = (rank * rank) + (samples * (rank - (Columns?.PathColumnCount ?? 0) + (2 * stacked)));
        double forFilter = MatricesForFilter * ((rank * rank) + (Steps.KindCount * stacked * stacked));
        return (Metrics * categories * forBlock) + ((Metrics + 1) * forFilter);
    }

    public static DensityPlan For(Schedule whole, SeriesClock commonClock)
    {
        if (!whole.Space.Model.SharesStates)
        {
            return new DensityPlan(whole, null, null);
        }

        StateProcess[] processes = StateProcess.Split(whole, commonClock);
        var columns = new SharedColumns(whole, processes);
        int stacked = new StateStack(whole, processes).States;
        bool canStack =
            stacked <= StepSequence.MostStates && (long)whole.Samples * stacked * stacked <= MostStackedEntries;
        if (canStack && (columns.Count > MostColumns || StackedCost(whole, stacked) < LowRankCost(whole, columns)))
        {
            return Stacked(whole, processes);
        }

        return columns.Count <= MostColumns
            ? LowRank(columns)
            : throw new InputException(
                $"The shared components have {Wording.Count(columns.Count, "value")} over all their times and groups, "
                    + $"past the limit of {Wording.Show(MostColumns, "N0")} for so many series. "
                    + "Round the times to days or weeks, or give a shared component a variance of 0."
            );
    }

    public static DensityPlan Stacked(Schedule whole, StateProcess[] processes)
    {
        var steps = new StackedSteps(whole, processes);
        return new DensityPlan(steps, steps.StepOf, null);
    }

    public static DensityPlan LowRank(SharedColumns columns) => new(columns.Processes[0].Schedule, null, columns);

    // Both costs are in about nanoseconds, and matter only where they differ several times over.
    private static double StackedCost(Schedule whole, double states) =>
        whole.Samples * ((6 * states * states) + (PassesForRebuild * states));

    private static double LowRankCost(Schedule whole, SharedColumns columns)
    {
        double rank = columns.Count;
        double rebuild = (Math.Pow(rank, 3) / 50) + (whole.Samples * rank / 4);
        double pass = (rank * rank / 5) + (whole.Samples * (2 + ((rank - columns.PathColumnCount) / 4)));
        return rebuild + (PassesForRebuild * pass);
    }
}
