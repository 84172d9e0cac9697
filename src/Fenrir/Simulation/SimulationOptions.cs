namespace Fenrir;

/// <summary>
/// The size of a simulated table. Its series are 1, 2, … and its categories c1, c2, …; calendar steps start on
/// 2000-01-01.
/// </summary>
public sealed class SimulationOptions
{
    private const int MostCategories = 20_000;
    private const int MostSeries = 1_000_000;

    /// <summary>The counts of a table this large take 1.6 GB.</summary>
    private const int MostCells = 200_000_000;

    /// <summary>D. The default is 10.</summary>
    public int Categories { get; init; } = 10;

    /// <summary>The samples in each series. The default is 100.</summary>
    public int Steps { get; init; } = 100;

    /// <summary>The number of series. The default is 1.</summary>
    public int Series { get; init; } = 1;

    /// <summary>The total of each sample. The default is 5,000.</summary>
    public long Depth { get; init; } = 5000;

    /// <summary>The seed. The default is 1.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>A table with the series, times and totals to simulate.</summary>
    internal CountTable Design(Model model)
    {
        CheckSize();
        CheckFitsPlainGrid(model);

        // A model with a calendar step is simulated on a calendar.
        TimeStep step = model.Step ?? 1.0;
        TimePoint first = step.Unit == StepUnit.Number ? step.Size : (TimePoint)"2000-01-01";
        var clock = new SeriesClock(first, step, monthEnds: false);

        // Only the total of a design's row is read.
        ImmutableArray<long> counts = [Depth, .. new long[Categories - 1]];
        IEnumerable<CountRow> rows =
            from series in Enumerable.Range(1, Series)
            from position in Enumerable.Range(1, Steps)
            select new CountRow(new Occasion(clock.TimeAt(position), Wording.Show(series, "F0")), counts);
        return CountTable.FromRows(Enumerable.Range(1, Categories).Select(d => $"c{d}"), rows);
    }

    private static void CheckFitsPlainGrid(Model model)
    {
        bool hasDates = model.Components.Any(part => part is Intervention { Time.IsCalendar: true });
        bool hasCalendarStep = model.Step is { Unit: not StepUnit.Number };
        if (!model.CovariateNames.IsEmpty || (hasDates && !hasCalendarStep))
        {
            throw new InputException(words =>
                "The model needs covariates or dates, which a plain grid lacks. "
                + $"Give a table to take them from ({words(Setting.SimulateLike)})."
            );
        }
    }

    private void CheckSize()
    {
        Require.InRange(Categories, 2, MostCategories, Setting.Categories);
        Require.InRange(Series, 1, MostSeries, Setting.Series);
        int mostRows = Math.Min(Schedule.MostSteps, MostCells / Categories);
        Require.InRange(Steps, 1, Math.Max(1, mostRows / Series), Setting.Steps);
        Require.That(Depth is >= 1 and <= CountRow.LargestTotal, Depth, Setting.Depth, "from 1 to 2^53");
    }
}
