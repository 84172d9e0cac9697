namespace Fenrir.Tests;

/// <summary>What a fit does once it is disposed, and with work that it has put off.</summary>
public class LifetimeTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1024)]
    public void A_disposed_fit_refuses_to_be_read(int megabytes)
    {
        var options = new SampleOptions
        {
            Draws = 40,
            Warmup = 20,
            MemoryMegabytes = megabytes,
        };
        Posterior fit = Data.Known.Sample(Data.Small(), options);
        Draws shares = fit.Proportions();
        double[] taken = shares.Last("c1");
        fit.Dispose();
        fit.Dispose();
        Assert.Throws<ObjectDisposedException>(() => shares.Last("c1"));
        Assert.All(taken, share => Assert.InRange(share, 1e-12, 1));
    }

    [Fact]
    public void Work_that_was_put_off_can_be_cancelled_and_done_later()
    {
        Posterior fit = Sample(defers: true);
        var cancelled = new CancellationToken(canceled: true);
        Assert.ThrowsAny<OperationCanceledException>(() => fit.Proportions().Summarize(cancelled));
        Assert.ThrowsAny<OperationCanceledException>(() => fit.DrawStates(cancellation: cancelled));
        Assert.Equal(Sample(defers: false).Proportions().All(), fit.Proportions().All());

        static Posterior Sample(bool defers)
        {
            var options = new SampleOptions
            {
                Draws = 40,
                Warmup = 20,
                DeferStates = defers,
            };
            return Data.Known.Sample(Data.Small(), options);
        }
    }
}
