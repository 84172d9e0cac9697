using System.Threading.Channels;
using Fenrir;
using Microsoft.Extensions.Hosting;

namespace LiveMonitor;

/// <summary>
/// Stands in for a log or a queue that is read again from its start after a restart. It makes up each server's
/// responses in each minute. The first server has a burst of timeouts in minute 50, and from minute 55 on, the
/// second has more of them in every minute.
/// </summary>
internal sealed class Feed(Channel<CountRow> channel, Settings settings) : BackgroundService
{
    private const int Requests = 2000;
    private const int Burst = 50;
    private const int FailingFrom = 55;
    private const int Timeout = 5;

    public static readonly string[] Responses = ["ok", "cached", "redirect", "not found", "error", "timeout"];
    private static readonly double[] UsualWeights = [60, 25, 6, 5, 2, 2];

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var random = new Random(1);
        for (int minute = 1; minute <= settings.Minutes; minute++)
        {
            for (int server = 1; server <= settings.Servers; server++)
            {
                double[] weights = Array.ConvertAll(UsualWeights, usual => usual * Math.Exp(0.3 * random.NextDouble()));
                weights[Timeout] *= server == 1 && minute == Burst ? 10 : 1;
                weights[Timeout] *= server == 2 ? 1 + (0.2 * Math.Max(0, minute - FailingFrom)) : 1;
                await channel.Writer.WriteAsync(
                    CountRow.Of(minute, Draw(weights, random), $"server-{server}"),
                    stoppingToken
                );
            }

            await Task.Delay(settings.MinuteTakes, stoppingToken);
        }

        channel.Writer.Complete();
    }

    private static long[] Draw(double[] weights, Random random)
    {
        long[] counts = new long[weights.Length];
        double total = weights.Sum();
        for (int request = 0; request < Requests; request++)
        {
            int response = 0;
            for (double left = total * random.NextDouble(); response < weights.Length - 1 && left > weights[response]; )
            {
                left -= weights[response++];
            }

            counts[response]++;
        }

        return counts;
    }
}
