namespace Fenrir;

/// <summary>How a category's proportion changed between the first time of a series and its last.</summary>
/// <param name="First">The proportion at the first time.</param>
/// <param name="Last">The proportion at the last time.</param>
/// <param name="Change">The difference.</param>
internal sealed record Movement(Estimate First, Estimate Last, Estimate Change)
{
    /// <summary>Of the largest changes of the mean in each direction, so many have their draws read.</summary>
    private const int Examined = 30;

    /// <summary>
    /// Of the largest rises and falls, those whose interval excludes 0, from the highest to the lowest.
    /// </summary>
    public static Movement[] Clear(Posterior fit, CancellationToken cancellation)
    {
        Draws draws = fit.CountedProportions();
        Summary shares = draws.Summarize(cancellation);
        Cell[] byChange =
        [
            .. from rows in Rows.BySeries(fit.Occasions).Values
            from column in Enumerable.Range(0, shares.Columns.Length)
            orderby shares[rows[^1], column].Mean - shares[rows[0], column].Mean
            select new Cell(rows[0], rows[^1], column),
        ];
        return
        [
            .. byChange
                .Take(Examined)
                .Union(byChange.TakeLast(Examined))
                .GroupBy(cell => (cell.FirstRow, cell.LastRow), cell => cell.Column)
                .SelectMany(columns => Between(columns.Key.FirstRow, columns.Key.LastRow, columns))
                .Where(movement => Interval.Of(movement.Change).SureSize > 0)
                .OrderByDescending(movement => movement.Change.Mean),
        ];

        IEnumerable<Movement> Between(int first, int last, IEnumerable<int> columns)
        {
            cancellation.ThrowIfCancellationRequested();
            return draws
                .EstimatesOf(last, [.. columns], lessRow: first)
                .Zip(columns, (change, column) => new Movement(shares[first, column], shares[last, column], change));
        }
    }

    private sealed record Cell(int FirstRow, int LastRow, int Column);
}
