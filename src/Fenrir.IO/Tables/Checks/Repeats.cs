namespace Fenrir.IO;

/// <summary>Suspicions that the same counts are in a table twice. A fit takes every sample for new evidence.</summary>
internal static class Repeats
{
    /// <summary>Equal samples are put down to chance if this many are to be expected.</summary>
    private const double LeastChance = 0.01;

    /// <summary>
    /// Rows of a long table with counts up to this may well be alike, as sightings of a bird or two are.
    /// </summary>
    private const int MostSmall = 5;

    public static void Run(TableLayout layout, Reading reading)
    {
        if (layout.Long is { } rows && reading.Options.Count is { } count)
        {
            InLong(layout, rows, layout.Grid.Find(count), reading);
        }
        else if (layout.CountColumns.Length > 0 && layout.Samples.Columns.Time is not null && reading.Precedent is null)
        {
            InWide(layout, reading);
        }
    }

    private static void InWide(TableLayout layout, Reading reading)
    {
        // An unnamed first column holds the numbers that R or pandas gave the rows.
        Grid grid = layout.Grid;
        int[] rows =
        [
            .. SeriesChecks
                .SharedTimes(layout.Samples)
                .SelectMany(samples => samples)
                .Select(sample => layout.Samples.Rows[sample]),
        ];
        int[] columns =
        [
            .. grid.AllColumns.Where(column =>
                column > 0 || grid.Columns[0] != "" || grid.IsTurned || reading.Options.Samples is not null
            ),
        ];
        int Hash(int row) => columns.Aggregate(0, (hash, column) => HashCode.Combine(hash, grid.Code(row, column)));
        var alike = EqualityComparer<int>.Create(
            (first, second) => columns.All(column => grid.Code(first, column) == grid.Code(second, column)),
            Hash
        );
        int[][] twins =
        [
            .. rows.GroupBy(row => row, alike).Select(same => same.Take(2).ToArray()).Where(same => same.Length > 1),
        ];

        // Each count but the largest, which a fixed depth would settle, must come up again.
        double Chance(int row)
        {
            double[] values =
            [
                .. layout
                    .CountColumns.Select(column => grid.Numeral(row, column).ByPoint)
                    .Where(value => value > 0)
                    .OrderDescending()
                    .Skip(1),
            ];
            return layout.Samples.Totals is not null && values.Length > 0
                ? 0
                : values.Aggregate(1.0, (chance, count) => chance / Math.Sqrt(4 * Math.PI * count));
        }

        // The chance of the k least likely twins among so many pairs is at most (pairs × chance)ᵏ / k!.
        double pairs = SeriesChecks
            .SharedTimes(layout.Samples)
            .Sum(samples => samples.Length * (samples.Length - 1.0) / 2);
        double logFactorial = 0;
        twins = [.. twins.OrderBy(same => Chance(same[0]))];
        if (
            twins
                .Index()
                .Any(same =>
                    ((same.Index + 1) * Math.Log(pairs * Chance(same.Item[0])))
                        - (logFactorial += Math.Log(same.Index + 1))
                    < Math.Log(LeastChance)
                )
        )
        {
            int[] first = twins.Take(reading.Options.Total is null ? 1 : twins.Length).MinBy(same => same[0])!;
            SuspectTwins(grid, first[0], first[1], twins.Length, reading);
        }
    }

    private static void InLong(TableLayout layout, LongRows rows, int amounts, Reading reading)
    {
        // Days that are pooled into a week are of different groups, and so repeat nothing.
        Grid grid = layout.Grid;
        int names = grid.Find(reading.Options.Category!);
        List<(int First, int Again)> pairs = [];
        if (layout.Counts.HasRepeats())
        {
            Dictionary<(int, int), int> last = [];
            foreach (
                int row in rows.Rows.Where(row => grid.Numeral(row, amounts) is { IsAmount: true, ByPoint: not 0 })
            )
            {
                var key = (rows.Groups.Of(row), grid.Code(row, names));
                pairs.AddRange(last.TryGetValue(key, out int before) ? [(before, row)] : []);
                last[key] = row;
            }
        }

        if (pairs is not [var example, ..])
        {
            return;
        }

        // Rows that differ in an ignored column were meant to be summed. A column that numbers the rows says nothing.
        bool Differ((int First, int Again) pair, int column) =>
            grid.Code(pair.First, column) != grid.Code(pair.Again, column);
        int[] ignored = [.. reading.Options.Ignore.Select(grid.Find).Where(column => column >= 0)];
        (int First, int Again)[] open = [.. pairs.Where(pair => !ignored.Any(column => Differ(pair, column)))];
        var values = layout.Unused.ToDictionary(
            column => column,
            column => RowGroups.Distinct(grid, rows.Rows, column).Count
        );
        int[] labels =
        [
            .. layout.Unused.Where(column =>
                !ColumnNames.IsAmount(grid.Columns[column])
                && !(ColumnNames.IsId(grid.Columns[column]) && values[column] == rows.Sizes.Sum())
            ),
        ];
        if (
            labels
                .Where(column => open.Any(pair => Differ(pair, column)))
                .OrderByDescending(column => open.Count(pair => Differ(pair, column)))
                .ThenBy(column => values[column])
                .FirstOrDefault(-1)
            is >= 0
                and int label
        )
        {
            (int first, int again) = open.First(pair => Differ(pair, label));
            reading.Suspect(
                TableCodes.RepeatedSamples,
                $"It would be added to {grid.Source.Unit} {grid.Line(first)}, of the same sample and category, "
                    + $"though {CellText.Quote(grid.Columns[label])} tells them apart.",
                words =>
                    $"Choose one value with {words(Setting.WhereColumn)}, keep them apart with "
                    + $"{words(Setting.SeriesColumn)}, "
                    + $"or add them up with {words(Setting.Ignore, grid.Columns[label])}.",
                grid.Source.Place(grid.Line(again))
            );
        }

        // Counts agree by chance too, so most of the repeats must.
        (int First, int Again)[] large =
        [
            .. open.Where(pair =>
                reading.Options.Total is not null || grid.Numeral(pair.First, amounts).ByPoint > MostSmall
            ),
        ];
        (int First, int Again)[] twins =
        [
            .. large.Where(pair => !Differ(pair, amounts) && !labels.Any(column => Differ(pair, column))),
        ];
        if (2 * twins.Length > large.Length)
        {
            SuspectTwins(grid, twins[0].First, twins[0].Again, twins.Length, reading);
        }

        string summed = $"Added up {Wording.Count(pairs.Count, "count")} with a repeated sample and category";
        reading.Say(TableCodes.Pooled, $"{summed}, the first at {grid.Source.Place(grid.Line(example.Again))}.");
    }

    private static void SuspectTwins(Grid grid, int first, int again, int count, Reading reading) =>
        reading.Suspect(
            TableCodes.RepeatedRows,
            $"The {grid.Source.Unit}s {grid.Line(first)} and {grid.Line(again)} are the same in every cell, "
                + "and would count twice."
                + (count > 1 ? $" There are {Wording.Show(count, "N0")} such repeats." : ""),
            _ => "Keep one of each.",
            grid.Source.Name
        );
}
