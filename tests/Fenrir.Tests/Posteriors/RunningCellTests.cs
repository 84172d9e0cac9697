using MathNet.Numerics.Distributions;

namespace Fenrir.Tests;

/// <summary>The quantiles of a stream are exact, or are known to be lost.</summary>
public class RunningCellTests
{
    private const int Cells = 40;

    [Theory]
    [InlineData(0.025, 256)]
    [InlineData(0.025, 1792)]
    [InlineData(0.5, 1024)]
    [InlineData(0.975, 1024)]
    public void A_window_is_the_narrowest_within_its_risk(double share, int seen)
    {
        const int Draws = 2000;
        const double Risk = 1e-6;
        RankWindow window = RankWindow.Of(share, seen, Draws, Risk);
        int lower = (int)(share * (Draws - 1));

        // An end of rank k fails if no more than k of the draws up to the quantile were seen.
        AssertTight(window.First, marked: lower + 1);
        AssertTight(seen - 1 - window.Last, marked: Draws - lower - 1);

        void AssertTight(int rank, int marked)
        {
            double Chance(int most) =>
                Enumerable.Range(0, most + 1).Sum(k => Math.Exp(Hypergeometric.PMFLn(Draws, marked, seen, k)));
            Assert.InRange(Risk, Chance(rank), Chance(rank + 1));
        }
    }

    [Theory]
    [InlineData("normal", 2000)]
    [InlineData("normal", 257)]
    [InlineData("normal", 20_011)]
    [InlineData("far from 0", 1001)]
    [InlineData("tiny shares", 2000)]
    [InlineData("Cauchy", 2000)]
    [InlineData("two modes", 2000)]
    [InlineData("some ties", 2000)]
    [InlineData("constant", 2000)]
    public void A_stream_gives_the_statistics_of_all_its_draws(string kind, int count)
    {
        var random = new Random(1);
        var whole = new DrawShape(count, Chains: 1, Independent: true, Threads: 1);
        var plan = new StreamPlan(count, Cells, risk: 1e-4);
        for (int cell = 0; cell < Cells; cell++)
        {
            double[] draws = [.. Enumerable.Range(0, count).Select(_ => Draw(kind, random))];
            Statistics expected = CellSummarizer.Summarize(whole, draws);
            Statistics found = Assert.NotNull(Stream(plan, draws));
            Assert.Equal((expected.Lower, expected.Median, expected.Upper), (found.Lower, found.Median, found.Upper));
            Expect.Close([expected.Mean, expected.Sd], [found.Mean, found.Sd], 1e-9);
        }
    }

    [Theory]
    [InlineData("rising")]
    [InlineData("falling")]
    [InlineData("two values")]
    [InlineData("constant at first")]
    public void A_quantile_that_cannot_be_kept_is_lost_and_never_wrong(string kind)
    {
        var random = new Random(2);
        double[] draws = [.. Enumerable.Range(0, 2000).Select(DrawAt)];
        Assert.Null(Stream(new StreamPlan(draws.Length, cells: 1), draws));

        double DrawAt(int i) =>
            kind switch
            {
                "rising" => i,
                "falling" => -i,
                "two values" => random.Next(2),
                _ => i < 300 ? 0 : random.NextDouble(),
            };
    }

    private static double Draw(string kind, Random random)
    {
        double normal = Normal.Sample(random, 0, 1);
        return kind switch
        {
            "normal" => normal,
            "far from 0" => 1000 + (0.01 * normal),
            "tiny shares" => Math.Exp(-300 + (60 * normal)),
            "Cauchy" => Cauchy.Sample(random, 0, 1),
            "two modes" => normal + (1000 * random.Next(2)),
            "some ties" => Math.Round(normal, 3),
            _ => 0.25,
        };
    }

    private static Statistics? Stream(StreamPlan plan, double[] draws)
    {
        var cell = default(RunningCell);
        double[] kept = new double[plan.Room];
        double[] pool = new double[RunningCell.PoolLength(plan)];
        for (int block = 0; block < plan.Blocks; block++)
        {
            cell.Add(plan, block, draws.AsSpan(block * plan.BlockLength, plan.LengthOf(block)), kept, pool);
        }

        return cell.Result(plan, kept);
    }
}
