namespace Fenrir.IO;

/// <summary>The rows of a table that become samples.</summary>
/// <param name="Rows">The rows.</param>
/// <param name="Occasions">An occasion for each.</param>
/// <param name="Columns">The columns that gave them, in the table or its sheet.</param>
/// <param name="Described">Each sample's row in the grid of those columns.</param>
/// <param name="Settled">The options, with what the reading has settled for later rows.</param>
internal sealed record Samples(
    int[] Rows,
    Occasion[] Occasions,
    OccasionColumns Columns,
    int[] Described,
    TableOptions Settled
)
{
    /// <summary>The size of each, where an option names it. It is 0 if it is missing.</summary>
    public double[]? Totals { get; init; }

    /// <summary>Whether cells of times that differ are different times.</summary>
    public bool AreTimesDistinct { get; init; }

    /// <summary>Describes rows by the sample sheet if there is one, and otherwise by the grid's own columns.</summary>
    public static Samples Of(Grid grid, int[] rows, SampleSheet? sheet, Reading reading) =>
        (
            sheet is null ? OccasionColumns.Of(grid, reading).Read(rows, reading) : sheet.Join(grid, rows, reading)
        ).WithTotals(grid, reading);

    public (string Series, double Time) When(int sample) => (Occasions[sample].Series, Occasions[sample].Time.Value);

    /// <summary>For each series and time that has several samples, their places.</summary>
    public int[][] SharedTimes() =>
        [.. Places.UpTo(Rows.Length).GroupBy(When, (_, same) => same.ToArray()).Where(same => same.Length > 1)];

    /// <summary>Only some of the samples, by their places.</summary>
    public Samples Keep(int[] places)
    {
        T[] Some<T>(T[] all) => Array.ConvertAll(places, place => all[place]);
        return this with
        {
            Rows = Some(Rows),
            Occasions = Some(Occasions),
            Described = Some(Described),
            Totals = Totals is null ? null : Some(Totals),
        };
    }

    /// <summary>With the totals, from the sheet or else from the table, or one number for all.</summary>
    public Samples WithTotals(Grid table, Reading reading)
    {
        if ((reading.Options.Total ?? reading.Options.OutOf) is not { } name)
        {
            return this;
        }

        Setting option = reading.Options.Total is null ? Setting.OutOf : Setting.Total;
        (Grid grid, int[] rows) = Columns.Grid.Has(name) ? (Columns.Grid, Described) : (table, Rows);
        if (!grid.Has(name) && Numeral.Of(name).ByPoint is > 0 and var size && Numbers.IsCount(size))
        {
            reading.Say(
                TableCodes.ReadAs,
                $"Took {Wording.Show(size, "N0")} as the size of every sample, which sets how uncertain its shares are."
            );
            return this with { Totals = Array.ConvertAll(rows, _ => size) };
        }

        int column = grid.Require(name, option);
        var numbers = new Numbers(grid, reading);
        var bad = new BadRows(reading);
        double[] totals = Array.ConvertAll(rows, Total);
        int[] missing = Array.FindAll(rows, row => CellText.IsMissingAmount(grid.Text(row, column)));
        bad.Tell(rows.Length);
        if (missing.Length > 0)
        {
            string text =
                $"The total is missing in {Wording.Count(missing.Length, "sample")} from here on, "
                + "whose values were not used.";
            reading.Say(TableCodes.OpenReading, text, _ => "Fill it in to use them.", grid.Place(missing[0], column));
        }

        return this with
        {
            Totals = totals,
        };

        double Total(int row)
        {
            double total = CellText.IsMissingAmount(grid.Text(row, column))
                ? 0
                : numbers.Number(row, column, isCount: true);
            if (!Numbers.IsCount(Math.Floor(total)))
            {
                bad.Add(
                    BadRows.Refusal(
                        $"{CellText.Quote(grid.Text(row, column))} is not a total.",
                        _ => "Give how many were counted in the sample.",
                        grid.Place(row, column)
                    )
                );
            }

            return Numbers.IsCount(Math.Floor(total)) ? total : 0;
        }
    }
}
