namespace Fenrir.IO;

/// <summary>Puts a table's samples into the categories of the fit that it continues.</summary>
internal static class FittedRows
{
    private const int Unknown = -1;

    /// <summary>The samples, in order of time.</summary>
    public static List<StreamedRow> Of(SampleCounts table, FittedTable fit, TableRequest request)
    {
        if (table.Height == 0)
        {
            return [];
        }

        int[] columnOf = Match(table, fit, request);
        List<StreamedRow> rows = [];
        foreach ((int sample, List<Counted> values) in table.EachSample().Index())
        {
            ILookup<bool, Counted> known = values.ToLookup(cell => columnOf[cell.Category] != Unknown);
            IEnumerable<(string, long)> dropped = known[false]
                .GroupBy(cell => table.Categories[cell.Category])
                .Select(cells => (cells.Key, (long)cells.Sum(cell => cell.Value)));
            CountRow row = table.RowOf(sample, known[true], columnOf, fit.Categories.Count);
            rows.Add(
                new StreamedRow(StreamedRow.Together, row, null)
                {
                    Dropped = [.. dropped.Where(cell => cell.Item2 > 0)],
                }
            );
        }

        return [.. rows.OrderBy(row => row.Row!.Occasion.Time)];
    }

    public static InputException Lacks(IEnumerable<string> categories) =>
        new($"the header lacks {Wording.List(categories)}. Give a column for every category of the fit.");

    /// <summary>The fit's category for each of the table's.</summary>
    private static int[] Match(SampleCounts table, FittedTable fit, TableRequest request)
    {
        Dictionary<string, int> positions = [];
        foreach ((int category, string name) in fit.Categories.Index())
        {
            positions.TryAdd(Accents.Compose(name), category);
        }

        // A taxon with nothing listed below it is all unassigned.
        int Find(string name) =>
            new[] { name, Lineage.RestOf(name, '|'), Lineage.RestOf(name, ';') }
                .Select(spelling => positions.GetValueOrDefault(spelling, Unknown))
                .FirstOrDefault(found => found != Unknown, Unknown);
        int[] columnOf = Array.ConvertAll(table.Categories, Find);
        int other = fit.PoolsOther ? fit.Categories.Count - 1 : Unknown;
        string[] absent =
        [
            .. Enumerable
                .Range(0, fit.Categories.Count)
                .Except(columnOf.Append(other))
                .Select(category => fit.Categories[category]),
        ];
        if (absent.Length > 0 && table.HasFixedColumns && request.Rank is null && !request.HasNestedCounts)
        {
            throw Lacks(absent);
        }

        request.NoteAny(TableCodes.NotInFit, "Counted as 0, since the input does not list them", absent);
        request.NoteAny(
            TableCodes.NotInFit,
            fit.PoolsOther ? "Summed into 'other'" : "Set aside, since the fit has no such categories",
            [.. table.Categories.Where((_, category) => columnOf[category] == Unknown)]
        );
        return Array.ConvertAll(columnOf, column => column == Unknown ? other : column);
    }
}
