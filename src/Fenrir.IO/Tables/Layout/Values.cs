namespace Fenrir.IO;

/// <summary>
/// Checks the cells that hold values, and keeps track of those that are missing or bad. A sample with no counts at all
/// is missing. One that lacks a few could mean zero or not asked.
/// </summary>
internal sealed class Values(Grid grid, Sample[] samples, Reading reading)
{
    private readonly BadRows bad = new(reading);
    private readonly HashSet<int> badSlots = [];
    private readonly bool[] hasCount = new bool[samples.Length];
    private readonly List<(int Slot, int Category, int Row, int Column)> gaps = [];

    public Numbers Numbers { get; } = new(grid, reading);

    public bool HasGaps => gaps.Count > 0;

    public bool HasCount(Sample sample) => hasCount[sample.Slot];

    /// <summary>A cell's value, which is not above 0 if it is missing or bad.</summary>
    public double Read(int slot, int category, Column column, int row)
    {
        try
        {
            double value = Numbers.Value(column, row);
            hasCount[slot] |= value != Numbers.Missing;
            if (value == Numbers.Missing)
            {
                gaps.Add((slot, category, row, column.Index));
            }

            return value;
        }
        catch (InputException refusal) when (reading.Options.SkipBadRows)
        {
            Skip(slot, refusal);
            return Numbers.Missing;
        }
    }

    /// <summary>Without its bad samples, and with the gaps and the unlisted cells that the options explain.</summary>
    public SampleCounts Finish(SampleCounts counts, Func<int, IEnumerable<int>>? unlisted = null)
    {
        if (HasGaps || unlisted is not null)
        {
            Explain(unlisted ?? (_ => []));
        }

        bad.Tell(samples.Length - badSlots.Count, "sample");
        Sample[] sound = badSlots.Count == 0 ? samples : samples.Filter(sample => !badSlots.Contains(sample.Slot));
        return counts with { Samples = sound, HasPercentSign = Numbers.SawPercentSign };
    }

    private void Explain(Func<int, IEnumerable<int>> unlisted)
    {
        TableOptions options = reading.Options;
        bool areExplained = options.MissingAsZero || options.MissingAsUnasked;
        Remedy remedy = $"If none were seen, give {Setting.MissingAsZero}; if not asked, {Setting.MissingAsUnasked}.";
        foreach ((int slot, _, int row, int column) in gaps.Where(gap => !areExplained && hasCount[gap.Slot]))
        {
            const string Text = "The count is missing, though the sample has others.";
            Skip(slot, BadRows.Refusal(grid.Place(row, column), Text, remedy));
        }

        if (areExplained && gaps is [var first, ..])
        {
            string meaning = options.MissingAsZero ? "0" : "not asked about";
            string place = grid.Place(first.Row, first.Column);
            reading.Say(ReadAs, $"Read {Count(gaps.Count, "missing count")} as {meaning}, the first at {place}.");
        }

        ILookup<int, int> missing = gaps.ToLookup(gap => gap.Slot, gap => gap.Category);
        foreach (Sample sample in samples)
        {
            sample.IsBlank = HasGaps && !hasCount[sample.Slot];
            bool mayLackSome = options.MissingAsUnasked && hasCount[sample.Slot];
            sample.Unasked = mayLackSome ? [.. missing[sample.Slot].Union(unlisted(sample.Slot)).Order()] : [];
        }
    }

    /// <summary>The whole sample goes, since without one of its values the others' shares would be wrong.</summary>
    private void Skip(int slot, InputException refusal)
    {
        if (badSlots.Add(slot))
        {
            bad.Add(refusal);
        }
    }
}
