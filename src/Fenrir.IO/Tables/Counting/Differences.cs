namespace Fenrir.IO;

/// <summary>Turns running totals into the new counts of each time.</summary>
internal static class Differences
{
    /// <summary>Totals are revised downwards now and then. Ordinary counts fall in half their steps.</summary>
    private const double MostFalls = 0.2;

    public static SampleCounts Of(SampleCounts totals, Reading reading)
    {
        Dictionary<int, Counted[]> rises = [];
        (int changes, int falls) = (0, 0);
        foreach (IEnumerable<Sample> series in totals.Samples.GroupBy(sample => sample.At.Series))
        {
            // A category that is absent or 0 has not been reported, and keeps its last total.
            double[] last = new double[totals.Categories.Length];
            Occasion? before = null;
            foreach (Sample sample in series.OrderBy(sample => sample.At.Time))
            {
                if (before?.Time == sample.At.Time)
                {
                    Remedy remedy = $"Keep one, or tell them apart with {Setting.SeriesColumn}.";
                    throw BadLayout.At(totals.Place(sample), $"There are two running totals for {sample.At}.", remedy);
                }

                double[] now = totals.Sums(sample);
                int[] changed = Places.UpTo(now.Length).Filter(d => now[d] > 0 && now[d] != last[d]);
                Counted[] steps = changed.Map(d => new Counted(d, now[d] - last[d]));
                Array.ForEach(steps, step => last[step.Category] += step.Value);
                rises[sample.Slot] = steps.Filter(step => step.Value > 0);
                changes += steps.Length;
                falls += steps.Length - rises[sample.Slot].Length;
                before = sample.At;
            }
        }

        if (falls > MostFalls * changes)
        {
            string text = $"The counts fall in {falls} of {changes} steps, so they are no running totals.";
            throw BadOption.At(totals.Source.Name, text, $"Leave out {Setting.Cumulative}.");
        }

        string took = "Took each sample as the rise in the running totals. A series' first is all that came before.";
        reading.Say(ReadAs, falls > 0 ? $"{took} A total fell {Count(falls, "time")}, which counts as 0." : took);
        return totals with { Read = sample => [.. rises[sample.Slot]] };
    }
}
