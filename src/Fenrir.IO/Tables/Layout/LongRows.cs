namespace Fenrir.IO;

/// <summary>The rows of a long table, sorted into samples.</summary>
internal sealed class LongRows
{
    private readonly SampleTable table;
    private readonly TableOptions options;

    /// <summary>Each group's sample, or -1 if it was left out. Times that mean the same merge.</summary>
    private readonly int[] slotOfGroup;

    public LongRows(SampleTable table, IEnumerable<int> rows)
    {
        this.table = table;
        options = table.Columns.Options;
        Ids = table.Ids ?? IdColumn(rows);
        Groups = RowGroups.Of(rows, [.. table.HasSheet ? [] : table.Columns.All, .. Ids is null ? [] : new[] { Ids }]);
        Sample[] described = table.Read([.. Groups.FirstRows], row => Groups.Sizes[Groups.Of(row)]);
        Samples = table.HasSheet || table.Columns.AreDistinct ? described : Merge(described);
        slotOfGroup = Groups.Sizes.Map(_ => -1);
        Sizes = new int[Samples.Length];
        foreach (Sample sample in described)
        {
            int group = Groups.Of(sample.Row);
            Sizes[slotOfGroup[group] = sample.Slot] += Groups.Sizes[group];
        }

        Rows = described.Length == slotOfGroup.Length ? rows : rows.Where(row => SlotOf(row) >= 0);
    }

    public Sample[] Samples { get; }

    /// <summary>The rows that belong to a sample.</summary>
    public IEnumerable<int> Rows { get; }

    /// <summary>The number of rows of each sample.</summary>
    public int[] Sizes { get; }

    /// <summary>Groups the rows that are described by the same cells.</summary>
    public RowGroups Groups { get; }

    /// <summary>The column that tells samples of one occasion apart.</summary>
    public Column? Ids { get; }

    public int SlotOf(int row) => slotOfGroup[Groups.Of(row)];

    /// <summary>Where no group was merged or left out, they have their samples' order.</summary>
    public int[] SlotsOf(int[] rows) =>
        Samples.Length == slotOfGroup.Length ? Groups.Of(rows) : Groups.Of(rows).Map(group => slotOfGroup[group]);

    /// <summary>The first row whose cell is not that of its sample's first row, if there is one.</summary>
    public int? FirstToDiffer(Column column) =>
        Rows.FirstThat(row => column.Code(row) != column.Code(Samples[SlotOf(row)].Row));

    /// <summary>
    /// A sample is a series and a time, and also an id if the table has them. Single observations are told apart by
    /// their covariates too, and rows that have a total of their own stay apart.
    /// </summary>
    private Sample[] Merge(Sample[] described)
    {
        Dictionary<(int?, Stamp?, string, double, Covariates?), Sample> known = new(described.Length);
        foreach (Sample sample in described)
        {
            Occasion at = sample.At;
            Stamp? day = options.Size is null ? null : table.Columns.Time?[sample.Row];
            var key = (Ids?.Code(sample.Row), day, at.Series, at.Time.Value, options.IsList ? at.Covariates : null);
            sample.Slot = known.TryAdd(key, sample) ? known.Count - 1 : known[key].Slot;
            if (known[key].At.Covariates is var first && first != at.Covariates)
            {
                string name = options.Covariates.First(name => first.Find(name) != at.Covariates.Find(name));
                Remedy remedy = $"Give a sample one value, or name the column with {Setting.SeriesColumn} too.";
                string place = table.Grid.Find(name)!.Place(sample.Row);
                throw BadLayout.At(place, $"The covariate differs between rows of {at}.", remedy);
            }
        }

        return [.. known.Values];
    }

    /// <summary>The column of sample ids, which keep replicates apart.</summary>
    private Column? IdColumn(IEnumerable<int> rows)
    {
        // Several polls end on one day, and each question of a poll has a total of its own.
        Column[] unnamed = table.Grid.Unnamed(options);
        int Values(Column column) => column.DistinctIn(rows).Length;
        Column[] polls = unnamed.Filter(column => options.Total is not null && ColumnNames.IsPollId(column.Name));

        // A column that differs in every row numbers rows. A list of observations may repeat a few of its ids.
        bool Repeats(Column column) => Values(column) <= (options.IsList ? rows.Count() / 2 : rows.Count() - 1);
        return polls.MaxBy(Values) ?? Array.Find(unnamed, ids => ColumnNames.IsSampleId(ids.Name) && Repeats(ids));
    }
}
