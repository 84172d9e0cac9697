// A hosted service that follows the responses of many servers, minute by minute, and logs what surprises it.
//
//     dotnet run --project samples/LiveMonitor -- --Folder monitor --Minutes 2000 --MinuteTakes 00:00:00.1
//
// Stop it or kill it, and run it again with the same folder: it goes on where it was.
using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using System.Threading.Channels;
using Fenrir;
using LiveMonitor;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

HostApplicationBuilder builder = Host.CreateApplicationBuilder(args);
builder.Logging.AddFilter("Microsoft", LogLevel.Warning).AddSimpleConsole(console => console.SingleLine = true);

// The channel is bounded, so a feed that runs ahead waits instead of filling the memory.
builder.Services.AddSingleton(Channel.CreateBounded<CountRow>(capacity: 1000));
builder.Services.AddSingleton(builder.Configuration.Get<Settings>() ?? new Settings());
builder.Services.AddSingleton<Counters>();
builder.Services.AddHostedService<Feed>();
builder.Services.AddHostedService<Watcher>();

// This stands in for an exporter of metrics.
ConcurrentDictionary<string, long> totals = new();
using var listener = new MeterListener();
listener.InstrumentPublished = (instrument, _) =>
{
    if (instrument.Meter.Name == Counters.MeterName)
    {
        listener.EnableMeasurementEvents(instrument);
    }
};
listener.SetMeasurementEventCallback<long>(
    (instrument, count, _, _) => totals.AddOrUpdate(instrument.Name, count, (_, sum) => sum + count)
);
listener.Start();

await builder.Build().RunAsync();
Console.WriteLine(string.Join("; ", totals.Select(total => $"{total.Key} {total.Value}").Order()));
