namespace Fenrir.IO;

/// <summary>
/// Checks the cells that hold values, and keeps track of those that are missing or bad. A sample with no counts at all
/// is missing. One that lacks a few could mean zero or not asked.
/// </summary>
internal sealed class Values(Grid grid, int samples, Reading reading)
{
    private readonly Numbers numbers = new(grid, reading);
    private readonly BadRows bad = new(reading);
    private readonly HashSet<int> badSamples = [];
    private readonly bool[] hasCount = new bool[samples];
    private readonly List<(int Sample, int Category, int Row, int Column)> gaps = [];

    public Numbers Numbers => numbers;

    public bool HasGaps => gaps.Count > 0;

    public bool HasCount(int sample) => hasCount[sample];

    /// <summary>A cell's value, which is not above 0 if it is missing or bad.</summary>
    public double Read(int sample, int category, int row, int column)
    {
        try
        {
            double value = numbers.Value(row, column);
            hasCount[sample] |= value != Numbers.Missing;
            if (value == Numbers.Missing)
            {
                gaps.Add((sample, category, row, column));
            }

            return value;
        }
        catch (InputException refusal) when (reading.Options.SkipBadRows)
        {
            Skip(sample, refusal);
            return Numbers.Missing;
        }
    }

    /// <summary>The table without its bad samples, and with the gaps that the options explain.</summary>
    /// <param name="counts">The table.</param>
    /// <param name="unlisted">
    /// The categories that a sample has no cell for, if those were not asked about either.
    /// </param>
    public SampleCounts Finish(SampleCounts counts, Func<int, IEnumerable<int>>? unlisted = null)
    {
        TableOptions options = reading.Options;
        bool areExplained = options.MissingAsZero || options.MissingAsUnasked;
        foreach ((int sample, _, int row, int column) in gaps.Where(gap => !areExplained && hasCount[gap.Sample]))
        {
            Skip(
                sample,
                BadRows.Refusal(
                    "The count is missing, though the sample has others.",
                    words =>
                        $"If none were seen, give {words(Setting.MissingAsZero)}; if it was not asked about, "
                        + $"{words(Setting.MissingAsUnasked)}.",
                    grid.Place(row, column)
                )
            );
        }

        if (areExplained && gaps is [var first, ..])
        {
            string meaning = options.MissingAsZero ? "0" : "not asked about";
            reading.Say(
                TableCodes.ReadAs,
                $"Read {Wording.Count(gaps.Count, "missing count")} as {meaning}, "
                    + $"the first at {grid.Place(first.Row, first.Column)}."
            );
        }

        bad.Tell(samples - badSamples.Count, "sample");
        ILookup<int, int> missing = gaps.ToLookup(gap => gap.Sample, gap => gap.Category);
        int[] UnaskedOf(bool isCounted, int sample) =>
            isCounted ? [.. missing[sample].Union(unlisted?.Invoke(sample) ?? []).Order()] : [];
        int[][]? unasked = options.MissingAsUnasked ? [.. hasCount.Select(UnaskedOf)] : null;
        return (
            counts with
            {
                Unasked = unasked,
                HasValues = HasGaps ? hasCount : null,
                ArePercent = counts.ArePercent || numbers.SawPercentSign,
            }
        ).Without(badSamples);
    }

    /// <summary>The whole sample goes, since without one of its values the others' shares would be wrong.</summary>
    private void Skip(int sample, InputException refusal)
    {
        if (badSamples.Add(sample))
        {
            bad.Add(refusal);
        }
    }
}
