using System.Diagnostics.Metrics;
using System.Threading.Channels;
using Fenrir;

namespace LiveMonitor;

/// <summary>What OpenTelemetry, dotnet-counters or any other listener can read.</summary>
internal sealed class Counters
{
    public const string MeterName = "LiveMonitor";

    public Counters(IMeterFactory meters, Channel<CountRow> channel)
    {
        Meter meter = meters.Create(MeterName);
        Taken = meter.CreateCounter<long>("samples.taken");
        Refused = meter.CreateCounter<long>("samples.refused");
        Surprising = meter.CreateCounter<long>("samples.surprising");
        Fits = meter.CreateCounter<long>("fits");
        UpdateDuration = meter.CreateHistogram<double>("update.duration", unit: "s");
        meter.CreateObservableGauge("samples.waiting", () => channel.Reader.Count);
    }

    public Counter<long> Taken { get; }

    public Counter<long> Refused { get; }

    public Counter<long> Surprising { get; }

    public Counter<long> Fits { get; }

    public Histogram<double> UpdateDuration { get; }
}
