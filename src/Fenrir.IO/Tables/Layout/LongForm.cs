namespace Fenrir.IO;

/// <summary>Reads a table with one count, or one observation, in each row: in any order, its zeros left out.</summary>
internal sealed class LongForm(SampleTable table, Reading reading)
{
    private readonly Grid grid = table.Grid;
    private readonly TableOptions options = reading.Options;
    private readonly Column names = table.Grid.Require(reading.Options.Category!, Setting.Category);
    private readonly Column? amounts = reading.Options.Count is { } name
        ? table.Grid.Require(name, Setting.Count)
        : null;

    public TableLayout Read()
    {
        if (names == amounts)
        {
            string text = $"{names} cannot hold both the categories and the counts.";
            throw BadOption.At(grid.Source.Name, text, $"Check {Setting.Count}.");
        }

        table.RequireIgnored(names.Distinct.Map(names.Text));
        var rows = new LongRows(table, WithCategories(table.Rows()));
        if (grid.Find(options.Size) is { } total && rows.FirstToDiffer(total) is { } row)
        {
            Remedy remedy = $"Tell its rows apart with {Setting.SeriesColumn} or {Setting.WhereColumn}.";
            throw BadLayout.At(total.Place(row), "The total differs within one sample.", remedy);
        }

        // By name with "other" last, so that the order of the rows cannot change the table.
        int[] used = rows.Sizes.Sum() == grid.RowCount ? names.Distinct : names.DistinctIn(rows.Rows);
        HashSet<string> ignored = table.IgnoredAmong(used.Map(names.Text));
        int[] firstRows = used.OrderBy(row => ColumnNames.IsOther(names.Text(row)))
            .ThenBy(names.Text, NaturalOrder.Instance)
            .Filter(row => !ignored.Contains(names.Text(row)));

        Column[] unused = grid.Unnamed(table.Columns.Options).Filter(column => column != rows.Ids);
        Column[] ranks = options.Rank is null ? [] : RankColumns(rows);
        reading.List(SetAside, "Columns not used", unused.Except(ranks));
        Column[] beside = [.. ranks, .. unused.Where(column => !options.IsList && ColumnNames.IsRank(column.Name))];
        Annotation[] annotations = beside.Map(column => new Annotation(column.Name, firstRows.Map(column.Text)));
        string form = options.IsList ? "a list with one observation in each row" : "a long table";
        return new(form, table, ReadCounts(rows, firstRows), unused) { Long = rows, Annotations = annotations };
    }

    /// <summary>An observation of NA was not typed. Beside a count, NA may be a category of unassigned reads.</summary>
    private IEnumerable<int> WithCategories(IEnumerable<int> rows)
    {
        bool HasNone(int row) => options.IsList ? names.IsMissing(row) || names[row].Words == "?" : names[row].IsEmpty;
        int lacking = names.Distinct.Any(HasNone) ? rows.Count(HasNone) : 0;
        reading.LeaveOut(lacking, "no category", () => names.Place(rows.First(HasNone)));
        return lacking == 0 ? rows
            : !reading.IsWhole || !names.Distinct.All(HasNone) ? rows.Where(row => !HasNone(row))
            : throw BadLayout.At(names.Place(0), "No row has a category.", $"Check {Setting.Category}.");
    }

    /// <summary>The columns of ranks, as psmelt writes them. Those below the categories' own say nothing.</summary>
    private Column[] RankColumns(LongRows rows)
    {
        int own = Lineage.RankOf(names.Name);
        bool IsRank(int rank) => rank >= 0 && (own < 0 || rank <= own);
        Column[] ranks = grid.Columns.Filter(column => IsRank(Lineage.RankOf(column.Name)));
        List<int> lineages = RowGroups.Of(rows.Rows, [names, .. ranks]).FirstRows;
        HashSet<int> seen = [];
        if (lineages.FirstThat(row => !seen.Add(names.Code(row))) is { } again)
        {
            string text = $"{Quote(names.Text(again))} has another lineage in an earlier row.";
            throw BadLayout.At(names.Place(again), text, $"Give {Setting.Category} the column of the taxa's ids.");
        }

        return ranks;
    }

    private SampleCounts ReadCounts(LongRows rows, int[] firstRows)
    {
        // The categories are met first, so that they are numbered in their order, and those that are ignored after.
        var categories = RowGroups.Of(firstRows, names);
        var sparse = new SparseCounts(rows.Sizes, firstRows.Length, areOnes: options.IsList);
        var values = new Values(grid, rows.Samples, reading);
        bool writesZeros = false;
        foreach (int[] some in RowGroups.Batches(rows.Rows))
        {
            (int[] slots, int[] own) = (rows.SlotsOf(some), categories.Of(some));
            double[] read = new double[some.Length];
            for (int i = 0; i < some.Length; i++)
            {
                read[i] =
                    own[i] >= firstRows.Length ? Numbers.Missing
                    : amounts is null ? 1
                    : values.Read(slots[i], own[i], amounts, some[i]);
                writesZeros |= read[i] == 0;
            }

            // A loop so short that its waits for memory overlap.
            for (int i = 0; i < some.Length; i++)
            {
                sparse.Add(slots[i], own[i], read[i]);
            }
        }

        SampleCounts counts = table.Counts(rows.Samples, firstRows.Map(names.Text), sparse.Read);

        if (!options.MissingAsUnasked || options.IsList)
        {
            return values.Finish(counts);
        }

        // A table of counts that marks its gaps, and never writes 0, has left out its zeros and not its gaps.
        bool omitsGaps = options.Total is not null || writesZeros || !values.HasGaps;
        bool isUnasked = reading.Precedent?.Columns.UnlistedIsUnasked ?? omitsGaps;
        reading.Say(ReadAs, $"Read a category with no row in a sample as {(isUnasked ? "not asked about" : "0")}.");
        ILookup<int, int> listed = rows.Rows.ToLookup(rows.SlotOf, categories.Of);
        counts = counts with { Columns = counts.Columns with { UnlistedIsUnasked = isUnasked } };
        return values.Finish(counts, slot => isUnasked ? Places.UpTo(firstRows.Length).Except(listed[slot]) : []);
    }
}
