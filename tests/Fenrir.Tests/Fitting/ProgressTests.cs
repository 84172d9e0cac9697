namespace Fenrir.Tests;

/// <summary>A caller can watch a fit, and stop it.</summary>
public class ProgressTests
{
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
}
