namespace Fenrir.IO;

/// <summary>The rows of a grid that become samples, and the occasion of each.</summary>
/// <param name="Rows">The rows.</param>
/// <param name="Occasions">An occasion for each row.</param>
/// <param name="Origin">Where the times and series came from, for the note on what was read.</param>
internal sealed record Samples(int[] Rows, Occasion[] Occasions, string Origin)
{
    /// <summary>How many were counted in each, where the table holds shares.</summary>
    public double[]? Totals { get; init; }

    /// <summary>Describes rows by the sample sheet if there is one, and otherwise by the grid's own columns.</summary>
    public static Samples Of(Grid grid, int[] rows, SampleSheet? sheet, TableRequest request)
    {
        if (sheet is not null)
        {
            return sheet.Join(grid, rows, grid.Claim(sheet.FindIds(grid).Column)).WithTotals(grid, request);
        }

        var columns = OccasionColumns.Of(grid, request);
        rows = columns.WithTimes(grid, rows, request);
        return new Samples(rows, columns.Read(grid, rows, request), columns.Describe(grid)).WithTotals(grid, request);
    }

    /// <summary>
    /// Reads the totals from the grid of the rows, if they are wanted and a sheet has not given them.
    /// </summary>
    public Samples WithTotals(Grid grid, TableRequest request) =>
        Totals is null && request.Total is { } name
            ? this with
            {
                Totals = Shares.ReadTotals(grid, Rows, name, request),
            }
            : this;
}
