namespace Fenrir.IO;

/// <summary>Turns proportions or percentages into counts, by each sample's total.</summary>
internal static class Shares
{
    public const string Option = "--total (TableOptions.Total)";
    public const double Percent = 100;

    /// <summary>Rounded shares may add up to this much of the whole.</summary>
    private const double MostSum = 1.05;

    /// <summary>Shares that add up to less have left something out.</summary>
    private const double LeastSum = 0.95;

    /// <summary>The total in each of some rows, or 0 where it is missing.</summary>
    public static double[] ReadTotals(Grid grid, int[] rows, string name, TableRequest request)
    {
        int column = grid.Claim(name, $"{Option}, and that it is in the table or its sample sheet");
        var numbers = new NumberReader(grid, request);
        int[] missing = Array.FindAll(rows, row => CellText.IsMissingAmount(grid[row, column]));
        if (missing.Length > 0)
        {
            request.Say(
                TableCodes.OpenReading,
                $"Check {grid.Place(missing[0], column)}: the total is missing in "
                    + $"{Wording.Count(missing.Length, "row")} from here on, whose shares were not used. "
                    + "Fill it in to use them."
            );
        }

        return Array.ConvertAll(rows, row => CellText.IsMissingAmount(grid[row, column]) ? 0 : Total(row));

        double Total(int row) =>
            numbers.TryNumber(row, column, out double total) && NumberReader.IsCount(Math.Floor(total))
                ? total
                : throw new InputException(
                    $"{grid.Place(row, column)}: {CellText.Quote(grid[row, column])} is not a total. "
                        + "Give how many were counted in the sample."
                );
    }

    public static SampleCounts ToCounts(SampleCounts shares, TableRequest request)
    {
        if (shares.Samples.Totals is not { } totals)
        {
            return shares;
        }

        double[] sums = [.. shares.EachSample().Select(values => values.Sum(cell => cell.Value))];
        double whole = Array.Exists(sums, sum => sum > MostSum) ? Percent : 1;
        CheckSums(shares, sums, whole, request);
        string unit = whole == Percent ? "percentages" : "proportions";
        request.Say(TableCodes.ReadAs, $"Read the values as {unit} of '{request.Total}', and rounded them to counts.");
        return shares with { Reader = Read };

        void Read(int sample, List<Counted> values)
        {
            shares.Reader(sample, values);

            // Shares that miss the whole only by their rounding are of the whole total.
            double sum = sums[sample];
            double divisor = sum >= LeastSum * whole ? sum : whole;
            Apportion(values, totals[sample] / divisor, shares.Categories);
        }
    }

    private static void CheckSums(SampleCounts shares, double[] sums, double whole, TableRequest request)
    {
        string Sum(int sample) =>
            $"the shares of {shares.Samples.Occasions[sample]} add up to {Wording.Show(sums[sample])}";
        if (Array.FindIndex(sums, sum => sum > MostSum * whole) is >= 0 and int over)
        {
            throw new InputException(
                $"{shares.Source}: {Sum(over)}, so they are neither proportions nor percentages. "
                    + $"Name the columns that are no shares with {WideForm.IgnoreOption}. "
                    + $"For counts, leave out {Option}."
            );
        }

        if (Array.FindIndex(sums, sum => sum > 0 && sum < LeastSum * whole) is >= 0 and int under)
        {
            request.Say(
                TableCodes.OpenReading,
                $"Check {shares.Source}: {Sum(under)} of {Wording.Show(whole)}, and the rest of its total was not "
                    + "counted. To count it, add a category for the rest."
            );
        }
    }

    /// <summary>Rounds by largest remainders, so that the counts keep their sum. Ties go by name.</summary>
    private static void Apportion(List<Counted> values, double countsPerShare, string[] names)
    {
        double[] exact = [.. values.Select(cell => cell.Value * countsPerShare)];
        double spare = Math.Round(exact.Sum()) - exact.Sum(Math.Floor);
        int[] byRemainder =
        [
            .. Enumerable
                .Range(0, exact.Length)
                .OrderByDescending(i => exact[i] % 1)
                .ThenBy(i => names[values[i].Category], StringComparer.Ordinal),
        ];
        foreach ((int place, int i) in byRemainder.Index())
        {
            values[i] = values[i] with { Value = Math.Floor(exact[i]) + (place < spare ? 1 : 0) };
        }
    }
}
