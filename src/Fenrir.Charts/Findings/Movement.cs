namespace Fenrir.Charts;

/// <summary>How a category's proportion changed between the first time of a series and its last.</summary>
/// <param name="First">The proportion at the first time.</param>
/// <param name="Last">The proportion at the last time.</param>
/// <param name="Points">The difference, in percentage points.</param>
internal sealed record Movement(Estimate First, Estimate Last, Interval Points)
{
    /// <summary>Of the largest changes of the mean in each direction, so many have their draws read.</summary>
    private const int Examined = 30;

    /// <summary>
    /// Of the largest rises and falls, those whose interval excludes 0, from the highest to the lowest.
    /// </summary>
    public static Movement[] Clear(FitView fit)
    {
        Summary shares = fit.Shares;
        Cell[] byChange =
        [
            .. from series in fit.Posterior.Counts.Series
            let rows = fit.Rows(series)
            from column in Enumerable.Range(0, shares.Columns.Length)
            orderby shares[rows[^1], column].Mean - shares[rows[0], column].Mean
            select new Cell(series, column),
        ];
        return
        [
            .. byChange
                .Take(Examined)
                .Union(byChange.TakeLast(Examined))
                .GroupBy(cell => cell.Series, cell => cell.Column)
                .SelectMany(columns => InSeries(fit, fit.Rows(columns.Key), columns))
                .Where(movement => movement.Points.SureSize > 0)
                .OrderByDescending(movement => movement.Points.Mean),
        ];
    }

    private static IEnumerable<Movement> InSeries(FitView fit, int[] rows, IEnumerable<int> columns)
    {
        fit.Cancellation.ThrowIfCancellationRequested();
        double[,] before = fit.Posterior.CountedProportions().Row(rows[0]);
        double[,] after = fit.Posterior.CountedProportions().Row(rows[^1]);
        foreach (int column in columns)
        {
            Estimate first = fit.Shares[rows[0], column];
            double[] points =
            [
                .. Quantity.Column(after, column).Zip(Quantity.Column(before, column), (to, from) => 100 * (to - from)),
            ];
            yield return new Movement(first, fit.Shares[rows[^1], column], Interval.Of(first.Name, points));
        }
    }

    private sealed record Cell(string Series, int Column);
}
