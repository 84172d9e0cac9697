using Pair = (int First, int Again);

namespace Fenrir.IO;

/// <summary>Suspicions that the same counts are in a table twice. A fit takes every sample for new evidence.</summary>
internal sealed class Repeats(TableLayout layout, Reading reading)
{
    /// <summary>Equal samples are put down to chance if this many are to be expected.</summary>
    private const double LeastChance = 0.01;

    /// <summary>Long rows with counts up to this may well be alike, as sightings of a bird or two are.</summary>
    private const int MostSmall = 5;

    private readonly Grid grid = layout.Grid;

    public static void Run(TableLayout layout, Reading reading)
    {
        if (layout.Long is { } rows && reading.Options.Count is { } count && layout.Counts.HasRepeats())
        {
            new Repeats(layout, reading).InLong(rows, layout.Grid.Find(count));
        }
        else if (layout.CountColumns.Length > 0 && reading is { Precedent: null, Options.Samples: null })
        {
            new Repeats(layout, reading).InWide();
        }
    }

    /// <summary>Each row that has the key of an earlier one, with the last of those.</summary>
    private static Pair[] Pairs<TKey>(
        IEnumerable<int> rows,
        Func<int, TKey> keyOf,
        IEqualityComparer<TKey>? alike = null
    ) => [.. rows.GroupBy(keyOf, alike).SelectMany(same => same.Zip(same.Skip(1))).OrderBy(pair => pair.Second)];

    private bool Differ(Pair rows, int column) => grid.Code(rows.First, column) != grid.Code(rows.Again, column);

    private void InWide()
    {
        // An unnamed first column holds the numbers that R or pandas gave the rows.
        int[][] shared = layout.Samples.SharedTimes();
        int[] columns = grid.AllColumns.Filter(column => column > 0 || grid.Columns[0] != "" || grid.IsTurned);
        var alike = EqualityComparer<int>.Create(
            (first, second) => !columns.Any(column => Differ((first, second), column)),
            row => columns.Aggregate(0, (hash, column) => HashCode.Combine(hash, grid.Code(row, column)))
        );
        Pair[] twins = Pairs(
            shared.SelectMany(same => same).Select(sample => layout.Samples.Rows[sample]),
            row => row,
            alike
        );

        // The chance of the k least likely twins among so many pairs is at most (pairs × chance)ᵏ / k!.
        double pairs = shared.Sum(same => same.Length * (same.Length - 1.0) / 2);
        Pair[] ranked = [.. twins.OrderBy(twin => ChanceAgain(twin.First))];
        double logFactorial = 0;
        for (int k = 1; k <= ranked.Length; k++)
        {
            logFactorial += Math.Log(k);
            if ((k * Math.Log(pairs * ChanceAgain(ranked[k - 1].First))) - logFactorial < Math.Log(LeastChance))
            {
                SuspectTwins(ranked[0], twins.Length);
                return;
            }
        }
    }

    /// <summary>
    /// Each count but the largest, which a fixed depth would settle, must come up again as a Poisson's.
    /// </summary>
    private double ChanceAgain(int row)
    {
        IEnumerable<double> values = layout.CountColumns.Select(column => grid.Numeral(row, column).AsCount);
        double[] free = [.. values.Where(value => value > 0).OrderDescending().Skip(1)];
        return reading.Options.Total is not null && free.Length > 0
            ? 0
            : free.Aggregate(1.0, (chance, count) => chance / Math.Sqrt(4 * Math.PI * count));
    }

    private void InLong(LongRows rows, int amounts)
    {
        // Days that are pooled into a week are of different groups, and so repeat nothing.
        int names = grid.Find(reading.Options.Category!);
        IEnumerable<int> counted = rows.Rows.Where(row => grid.Numeral(row, amounts).AsCount > 0);
        Pair[] pairs = Pairs(counted, row => (rows.Groups.Of(row), grid.Code(row, names)));

        // Rows that differ in an ignored column were meant to be summed. A column that numbers the rows says nothing.
        int[] ignored = reading.Options.Ignore.Select(grid.Find).Filter(column => column >= 0);
        Pair[] open = Array.FindAll(pairs, pair => !ignored.Any(column => Differ(pair, column)));
        int Values(int column) => RowGroups.Distinct(grid, rows.Rows, column).Count;
        bool NumbersRows(int column) => ColumnNames.IsId(grid.Columns[column]) && Values(column) == rows.Sizes.Sum();
        int Splits(int column) => open.Count(pair => Differ(pair, column));
        int[] labels = layout.Unused.Filter(column =>
            Splits(column) > 0 && !ColumnNames.IsAmount(grid.Columns[column]) && !NumbersRows(column)
        );
        if (labels.Length > 0)
        {
            int label = labels.MinBy(column => (-Splits(column), Values(column)));
            SuspectSummed(open.First(pair => Differ(pair, label)), grid.Columns[label]);
        }

        // Counts agree by chance too, so most of the repeats must.
        bool IsLarge(Pair pair) =>
            reading.Options.Total is not null || grid.Numeral(pair.First, amounts).AsCount > MostSmall;
        Pair[] twins = Array.FindAll(open, pair =>
            IsLarge(pair) && !labels.Append(amounts).Any(column => Differ(pair, column))
        );
        if (2 * twins.Length > open.Count(IsLarge))
        {
            SuspectTwins(twins[0], twins.Length);
        }

        if (pairs is [(_, int again), ..])
        {
            string summed = $"Added up {Wording.Count(pairs.Length, "count")} with a repeated sample and category";
            reading.Say(TableCodes.Pooled, $"{summed}, the first at {grid.Source.Place(grid.Line(again))}.");
        }
    }

    private void SuspectSummed(Pair rows, string label) =>
        reading.Suspect(
            TableCodes.RepeatedSamples,
            $"It would be added to {grid.Source.Unit} {grid.Line(rows.First)}, of the same sample and category, "
                + $"though {CellText.Quote(label)} tells them apart.",
            words =>
                $"Choose one value with {words(Setting.WhereColumn)}, keep them apart with "
                + $"{words(Setting.SeriesColumn)}, or add them up with {words(Setting.Ignore, label)}.",
            grid.Source.Place(grid.Line(rows.Again))
        );

    private void SuspectTwins(Pair rows, int count)
    {
        string both = $"The {grid.Source.Unit}s {grid.Line(rows.First)} and {grid.Line(rows.Again)}";
        string more = count > 1 ? $" There are {Wording.Show(count, "N0")} such repeats." : "";
        string text = $"{both} are the same in every cell, and would count twice.{more}";
        reading.Suspect(TableCodes.RepeatedRows, text, _ => "Keep one of each.", grid.Source.Name);
    }
}
