using System.Buffers;

namespace Fenrir;

/// <summary>All that a filter knows of one series, beyond what its fit gives to every series.</summary>
internal abstract class FilterState(int categories)
{
    public string Series { get; set; } = Occasion.OnlySeries;

    /// <summary>Null until the series has its first time.</summary>
    public SeriesClock? Clock { get; set; }

    public TimePoint Time { get; set; }

    /// <summary>The time of the last sample. Null before the first.</summary>
    public TimePoint? LastTime => Clock is null ? default(TimePoint?) : Time;

    public Covariates Covariates { get; set; } = Covariates.None;

    /// <summary>Where its <see cref="Covariates"/> lie if they were given as a span. Copies have none.</summary>
    public CovariateSlots? Slots { get; set; }

    /// <summary>A fingerprint of each sample that it took at its last time, if the caller noted them.</summary>
    public long[]? LastSamples { get; set; }

    public ScoreCalibration Calibration { get; set; } = ScoreCalibration.OfModel;

    /// <summary>One for each category.</summary>
    public CategoryMonitor[] Watches { get; } = new CategoryMonitor[categories];

    /// <summary>Whether some category has lately moved in a way that the fit does not allow.</summary>
    public bool IsStale => Array.Exists(Watches, watch => watch.IsLoose);

    public void Place(SeriesClock? clock, TimePoint time, Covariates covariates) =>
        (Clock, Time, Covariates) = (clock, time, covariates);

    public abstract FilterState Copy();

    /// <summary>Takes what a state of the same model knows, and nothing that a tracker may change later.</summary>
    public virtual void CopyFrom(FilterState other)
    {
        Series = other.Series;
        LastSamples = other.LastSamples;
        Calibration = other.Calibration;
        Place(other.Clock, other.Time, other.Covariates.Frozen());
        other.Watches.CopyTo(Watches, 0);
    }

    /// <summary>Writes its numbers in the order in which they are saved.</summary>
    public void WriteNumbers(IBufferWriter<double> numbers)
    {
        WriteBelief(numbers);
        Calibration.Write(numbers);
        foreach (ref CategoryMonitor watch in Watches.AsSpan())
        {
            watch.Record.Write(numbers);
        }
    }

    public void ReadWatches(Func<long, double[]> next)
    {
        double[] numbers = next((long)Watches.Length * MonitorRecord.Length);
        for (int d = 0; d < Watches.Length; d++)
        {
            Watches[d] = new CategoryMonitor(MonitorRecord.Of(numbers.AsSpan(d * MonitorRecord.Length)));
        }
    }

    protected abstract void WriteBelief(IBufferWriter<double> numbers);
}
