using System.Buffers;

namespace Fenrir;

/// <summary>The part of a tracker that each sample changes.</summary>
internal sealed class TrackerState(double[] mean, double[] rowCovariance) : FilterState(Categories(mean, rowCovariance))
{
    /// <summary>M: Q × P.</summary>
    public double[] Mean { get; } = mean;

    /// <summary>C: Q × Q.</summary>
    public double[] RowCovariance { get; } = rowCovariance;

    public override TrackerState Copy()
    {
        var copy = new TrackerState(new double[Mean.Length], new double[RowCovariance.Length]);
        copy.CopyFrom(this);
        return copy;
    }

    public override void CopyFrom(FilterState other)
    {
        base.CopyFrom(other);
        var same = (TrackerState)other;
        same.Mean.CopyTo(Mean, 0);
        same.RowCovariance.CopyTo(RowCovariance, 0);
    }

    protected override void WriteBelief(IBufferWriter<double> numbers)
    {
        numbers.Write(Mean);
        numbers.Write(RowCovariance);
    }

    private static int Categories(double[] mean, double[] rowCovariance)
    {
        int states = (int)Math.Sqrt(rowCovariance.Length);
        return (mean.Length / states) + 1;
    }
}
