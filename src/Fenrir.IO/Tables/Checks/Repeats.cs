namespace Fenrir.IO;

/// <summary>Suspicions that the same counts are in a table twice. A fit takes every sample for new evidence.</summary>
internal sealed class Repeats(TableLayout layout, Reading reading)
{
    /// <summary>Equal samples are put down to chance if this many are to be expected.</summary>
    private const double LeastChance = 0.01;

    /// <summary>Long rows with counts up to this may well be alike, as sightings of a bird or two are.</summary>
    private const int MostSmall = 5;

    private readonly Grid grid = layout.Grid;
    private readonly TableOptions options = reading.Options;

    public void Run()
    {
        if (layout.Long is { } rows && grid.Find(options.Count) is { } amounts && layout.Counts.HasRepeats())
        {
            InLong(rows, amounts);
        }
        else if (layout.CountColumns is not [] && reading.IsWhole && !layout.Table.HasSheet)
        {
            InWide(layout.SharedTimes());
        }
    }

    /// <summary>Each row that has the key of an earlier one, with the last of those.</summary>
    private static Pair[] Pairs<TKey>(IEnumerable<int> rows, Func<int, TKey> keyOf) =>
        [.. rows.GroupBy(keyOf).SelectMany(same => same.Zip(same.Skip(1), Pair.Of)).OrderBy(pair => pair.Again)];

    private void InWide(Sample[][] shared)
    {
        // An unnamed first column holds the numbers that R or pandas gave the rows.
        Column[] columns = grid.Columns.Filter(column => column.Index > 0 || column.Name != "" || grid.IsTurned);
        long Fingerprint(int row) => columns.Aggregate(0L, (hash, column) => (hash * 1_000_003) ^ column.Code(row));
        Pair[] alike = shared is [] ? [] : Pairs(shared.SelectMany(same => same).Map(one => one.Row), Fingerprint);
        Pair[] twins = [.. alike.Where(pair => !columns.Any(pair.Differs)).OrderBy(ChanceAgain)];

        // The chance of the k least likely twins among so many pairs is at most (pairs × chance)ᵏ / k!.
        double pairs = shared.Sum(same => same.Length * (same.Length - 1.0) / 2);
        double logFactorial = 0;
        double LogChance(Pair twin, int before) =>
            ((before + 1) * Math.Log(pairs * ChanceAgain(twin))) - (logFactorial += Math.Log(before + 1));
        SuspectTwins(twins.Select(LogChance).Any(chance => chance < Math.Log(LeastChance)) ? twins : []);
    }

    /// <summary>Each count but the largest, which a fixed depth would settle, must recur as a Poisson's.</summary>
    private double ChanceAgain(Pair twins)
    {
        double[] values = layout.CountColumns.Map(column => column.Numeral(twins.First).AsCount);
        double[] free = [.. values.Where(value => value > 0).OrderDescending().Skip(1)];
        double chance = free.Aggregate(1.0, (product, count) => product / Math.Sqrt(4 * Math.PI * count));
        return options.Total is not null && free is not [] ? 0 : chance;
    }

    private void InLong(LongRows rows, Column amounts)
    {
        // Days that are pooled into a week are of different groups, and so repeat nothing.
        Column names = grid.Find(options.Category)!;
        IEnumerable<int> counted = rows.Rows.Where(row => amounts.Numeral(row).AsCount > 0);
        Pair[] pairs = Pairs(counted, row => (rows.Groups.Of(row), names.Code(row)));

        // Rows that differ in an ignored column were meant to be summed. A column that numbers the rows says nothing.
        Column[] ignored = grid.FindAll(options.Ignore);
        Pair[] open = pairs.Filter(pair => !ignored.Any(pair.Differs));
        int Values(Column column) => column.DistinctIn(rows.Rows).Length;
        bool NumbersRows(Column column) => ColumnNames.IsId(column.Name) && Values(column) == rows.Sizes.Sum();
        int Splits(Column column) => open.Count(pair => pair.Differs(column));
        bool IsLabel(Column column) => Splits(column) > 0 && !ColumnNames.IsAmount(column.Name) && !NumbersRows(column);
        Column[] labels = layout.Unused.Filter(IsLabel);
        if (labels.MinBy(column => (-Splits(column), Values(column))) is { } label)
        {
            (int first, int again) = open.First(pair => pair.Differs(label));
            string earlier = $"{grid.Source.Unit} {grid.Line(first)}, of the same sample and category";
            Remedy apart = $"Choose one value with {Setting.WhereColumn}, keep them apart with {Setting.SeriesColumn}";
            Remedy remedy = $"{apart}, or add them up with {(Setting.Ignore, label.Name)}.";
            string text = $"It would be added to {earlier}, though {label} tells them apart.";
            reading.Suspect(RepeatedSamples, Place(again), text, remedy);
        }

        // Counts agree by chance too, so most of the repeats must.
        bool areShares = options.Total is not null;
        Pair[] large = open.Filter(pair => areShares || amounts.Numeral(pair.First).AsCount > MostSmall);
        Pair[] twins = large.Filter(pair => !labels.Append(amounts).Any(pair.Differs));
        SuspectTwins(2 * twins.Length > large.Length ? twins : []);
        string added = $"Added up {Count(pairs.Length, "count")} with a repeated sample and category";
        reading.Say(Pooled, pairs is [] ? null : $"{added}, the first at {Place(pairs[0].Again)}.");
    }

    private string Place(int row) => grid.Source.Place(grid.Line(row));

    private void SuspectTwins(Pair[] twins)
    {
        if (twins is [(int first, int again), ..])
        {
            string both = $"The {grid.Source.Unit}s {grid.Line(first)} and {grid.Line(again)}";
            string more = twins.Length > 1 ? $" There are {Show(twins.Length, "N0")} such repeats." : "";
            string text = $"{both} are the same in every cell, and would count twice.{more}";
            reading.Suspect(RepeatedRows, grid.Source.Name, text, $"Keep one of each.");
        }
    }

    private sealed record Pair(int First, int Again)
    {
        public static Pair Of(int first, int again) => new(first, again);

        public bool Differs(Column column) => column.Code(First) != column.Code(Again);
    }
}
