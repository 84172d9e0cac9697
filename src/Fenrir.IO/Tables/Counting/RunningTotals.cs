namespace Fenrir.IO;

/// <summary>Turns running totals into the new counts of each time.</summary>
internal static class RunningTotals
{
    /// <summary>
    /// Published totals are revised downwards now and then. Ordinary counts fall in half of their steps.
    /// </summary>
    private const double MostFalls = 0.2;

    public static SampleCounts Differences(SampleCounts totals, Reading reading)
    {
        var rises = new Counted[totals.Height][];
        List<Counted> values = [];
        (int changes, int falls) = (0, 0);
        foreach (
            IEnumerable<int> series in Places.UpTo(totals.Height).GroupBy(sample => totals.Occasions[sample].Series)
        )
        {
            // A category that is absent or 0 has not been reported, and keeps its last total.
            Dictionary<int, double> last = [];
            TimePoint? before = default;
            foreach (int sample in series.OrderBy(sample => totals.Occasions[sample].Time))
            {
                before =
                    before != totals.Occasions[sample].Time
                        ? totals.Occasions[sample].Time
                        : throw TableCodes.BadLayout.Refuse(
                            $"There are two running totals for {totals.Occasions[sample]}.",
                            words => $"Keep one, or tell them apart with {words(Setting.SeriesColumn)}.",
                            totals.Place(sample)
                        );
                values.Clear();
                totals.Reader(sample, values);
                Counted[] steps =
                [
                    .. values
                        .GroupBy(cell => cell.Category, cell => cell.Value)
                        .Select(own => new Counted(own.Key, own.Sum() - last.GetValueOrDefault(own.Key))),
                ];
                Array.ForEach(steps, step => last[step.Category] = last.GetValueOrDefault(step.Category) + step.Value);
                rises[sample] = Array.FindAll(steps, step => step.Value > 0);
                changes += steps.Count(step => step.Value != 0);
                falls += steps.Count(step => step.Value < 0);
            }
        }

        if (falls > MostFalls * changes)
        {
            throw TableCodes.BadOption.Refuse(
                $"The counts fall in {falls} of {changes} steps, so they are no running totals.",
                words => $"Leave out {words(Setting.Cumulative)}.",
                totals.Source.Name
            );
        }

        string revised = falls > 0 ? $" A total fell {Wording.Count(falls, "time")}, which counts as 0." : "";
        reading.Say(
            TableCodes.ReadAs,
            "Took each sample as the rise in the running totals. "
                + $"A series' first sample is all that came before.{revised}"
        );
        return totals with { Reader = (sample, counted) => counted.AddRange(rises[sample]) };
    }
}
