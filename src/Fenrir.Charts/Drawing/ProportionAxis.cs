namespace Fenrir.Charts;

/// <summary>
/// The range of a panel of proportions. It holds the bands, and the samples as far as they carry counts, so that a
/// sample of two counts at 100% does not flatten the rest.
/// </summary>
internal sealed class ProportionAxis
{
    /// <summary>The part of all counts whose samples may fall off each end.</summary>
    private const double Tail = 0.005;

    /// <summary>However deep, samples stretch the axis to no more than this multiple of the highest band.</summary>
    private const double MostStretch = 2;

    /// <summary>A part of the range, so that no point sits on an edge.</summary>
    private const double Padding = 0.05;

    private readonly List<(double Share, double Depth)> samples = [];
    private double lowest = double.PositiveInfinity;
    private double highest = double.NegativeInfinity;

    public void Add(IEnumerable<CountRow> rows, int category) =>
        samples.AddRange(rows.Select(row => ((double)row.Counts[category] / row.Total, (double)row.Total)));

    public void Add(IEnumerable<BandPoint> band)
    {
        foreach (BandPoint point in band.Where(point => double.IsFinite(point.Lower + point.Upper)))
        {
            lowest = Math.Min(lowest, point.Lower);
            highest = Math.Max(highest, point.Upper);
        }
    }

    /// <summary>Sets the panel's range, and returns the number of points that it leaves out.</summary>
    public int Apply(Panel panel)
    {
        if (lowest >= highest)
        {
            return 0;
        }

        samples.Sort((first, second) => first.Share.CompareTo(second.Share));
        double from = Math.Min(lowest, WeightedQuantile(Tail));
        double to = Math.Clamp(WeightedQuantile(1 - Tail), highest, MostStretch * highest);
        double padding = Padding * (to - from);
        double[] range = [from - padding, to + padding];
        panel.Y.Set(("range", range));
        return samples.Count(sample => sample.Share < range[0] || sample.Share > range[1]);
    }

    private double WeightedQuantile(double probability)
    {
        double left = probability * samples.Sum(sample => sample.Depth);
        foreach ((double share, double depth) in samples)
        {
            left -= depth;
            if (left <= 0)
            {
                return share;
            }
        }

        return highest;
    }
}
