namespace Fenrir;

/// <content>Splitting a table into groups that are fitted apart.</content>
public sealed partial class CountTable
{
    /// <summary>A table for each name that a function gives the samples, in the order of the names.</summary>
    public ImmutableArray<CountGroup> GroupBy(Func<CountRow, string> name) => Split(name, row => row);

    /// <summary>A table for each value of a covariate. The tables no longer have that covariate.</summary>
    public ImmutableArray<CountGroup> GroupByCovariate(string covariate)
    {
        return Split(row => row.Occasion.Covariates[covariate], WithoutIt);

        CountRow WithoutIt(CountRow row)
        {
            Covariates all = row.Occasion.Covariates;
            return WithCovariates(
                row,
                all.Names.Remove(covariate).Aggregate(Covariates.None, (kept, name) => kept.With(name, all[name]))
            );
        }
    }

    private ImmutableArray<CountGroup> Split(Func<CountRow, string> name, Func<CountRow, CountRow> change) =>
        [
            .. Rows.GroupBy(name, change)
                .OrderBy(rows => rows.Key, NaturalOrder.Instance)
                .Select(rows => new CountGroup(rows.Key, new CountTable(Categories, rows, []) { FileName = FileName })),
        ];
}
