namespace Fenrir.IO;

/// <summary>What a file that continues a fit is read against.</summary>
/// <param name="Categories">The fit's categories, in its order.</param>
/// <param name="Series">The fit's series.</param>
/// <param name="Times">The kind of the fit's times, which settles what 2024-05 or 202405 is.</param>
/// <param name="Covariates">The covariates that each row must give.</param>
/// <param name="Columns">How the fit's table was read.</param>
internal sealed record FittedTable(
    IReadOnlyList<string> Categories,
    IReadOnlyList<string> Series,
    TimeKind Times,
    IReadOnlyList<string> Covariates,
    SourceColumns Columns
)
{
    /// <summary>The series of rows that name none, if the fit has just one.</summary>
    public string? OnlySeries => Series is [string only] ? only : null;

    /// <summary>Whether the last category pools the rare ones, so that unknown counts belong in it.</summary>
    public bool PoolsOther => Columns.PooledOther && Categories[^1] == ColumnNames.Other;

    public static FittedTable Of(Posterior fit, SourceColumns columns)
    {
        // Even the covariates that the model does not use are no counts.
        CountTable counts = fit.Counts;
        IEnumerable<string> covariates = counts.Rows.SelectMany(row => row.Occasion.Covariates.Names).Distinct();
        return new(
            counts.AllCategories,
            counts.Series,
            counts.Rows[0].Occasion.Time.Kind,
            fit.Model.CovariateNames,
            columns with
            {
                Ignore = [.. columns.Ignore, .. covariates],
            }
        );
    }

    /// <summary>
    /// Whether a column that the fit has no category for is named as a total, an id or a measurement.
    /// </summary>
    public bool IsDescription(string column) =>
        !PoolsOther && !Categories.Contains(column) && ColumnNames.HasDescribingWord(column);

    public TableRequest NewRequest() => new(Columns.Time, null, Columns.ToOptions(Covariates)) { Fit = this };
}
