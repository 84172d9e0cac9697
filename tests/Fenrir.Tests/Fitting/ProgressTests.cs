namespace Fenrir.Tests;

/// <summary>A caller can watch a fit, and stop it.</summary>
public class ProgressTests
{
    [Fact]
    public void A_cancelled_fit_returns_although_its_step_has_not_ended()
    {
        using var stop = new CancellationTokenSource();
        var stepMayEnd = new TaskCompletionSource();
        var options = new SampleOptions { Warmup = 1_000_000, Threads = 1 };

        Assert.Throws<OperationCanceledException>(() =>
            Model.Default.Sample(Data.Seatbelts, options, new EndlessStep(stop, stepMayEnd.Task), stop.Token)
        );

        stepMayEnd.SetResult();
    }

    [Theory]
    [InlineData(Family.Default, 2)]
    [InlineData(Family.Papers, 1)]
    public void Progress_is_reported_and_cancellation_stops_the_fit(Family family, int iterationsInDraw)
    {
        const int Draws = 40_000;
        const int DefaultChains = 4;
        const int DefaultWarmup = 300;
        using var stop = new CancellationTokenSource();
        var progress = new CancelOnReport(stop);
        var options = new SampleOptions { Draws = Draws };
        Assert.Throws<OperationCanceledException>(() =>
            Model.Default.In(family).Sample(Data.Small(series: 2), options, progress, stop.Token)
        );
        Assert.Equal("sampling", progress.Last.Stage);
        Assert.Equal((iterationsInDraw * Draws) + (DefaultChains * DefaultWarmup), progress.Last.Total);
        Assert.InRange(progress.Last.Done, 1, 1000);
    }

    private sealed class CancelOnReport(CancellationTokenSource stop) : IProgress<FitProgress>
    {
        public FitProgress Last { get; private set; }

        public void Report(FitProgress value)
        {
            Last = value;
            stop.Cancel();
        }
    }

    private sealed class EndlessStep(CancellationTokenSource stop, Task end) : IProgress<FitProgress>
    {
        public void Report(FitProgress value)
        {
            if (!end.IsCompleted)
            {
                stop.Cancel();
                end.Wait();
            }
        }
    }
}
