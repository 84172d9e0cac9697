namespace Fenrir.Tests;

/// <summary>Tables that have tripped other tools.</summary>
public class MishapTests
{
    private static readonly SampleOptions Quick = new()
    {
        Draws = 200,
        Chains = 2,
        Warmup = 150,
    };

    private static readonly Dictionary<string, CountTable> Awkward = new()
    {
        ["a category that is always zero"] = Data.Table(Data.Steps(20), 3, (t, d) => d == 0 ? 0 : 50 + (t * d)),
        ["a reference that is always zero"] = Data.Table(Data.Steps(20), 3, (t, d) => d == 2 ? 0 : 50 + (t * d)),
        ["a category that is zero in one series"] = CountTable.FromMatrix(
            Data.Matrix(20, 3, (t, d) => d == 0 && t < 10 ? 0 : 30 + t),
            series: Enumerable.Range(0, 20).Select(t => $"{t / 10}")
        ),
        ["two identical categories"] = Data.Table(Data.Steps(20), 3, (t, d) => d < 2 ? 20 + (t * 7 % 11) : 50),
        ["identical samples"] = Data.Table(Data.Steps(20), 3, (_, _) => 10),
        ["counts past 2^31"] = Data.Table(Data.Steps(20), 3, (t, d) => (3L + d + (t % 3)) << 32),
        ["series of 3, 7 and 1 real times"] = CountTable.FromMatrix(
            Data.Matrix(11, 3, (t, d) => 5 + (t * d)),
            null,
            Enumerable.Range(1, 11).Select(t => Math.Sqrt(t * 3.1)),
            "aaabbbbbbbc".Select(name => $"{name}")
        ),
        ["one sample"] = Data.Table([5], 2, (_, d) => 3 + d),
        ["samples 10^9 steps apart"] = Data.Table([1, 2, 1e9], 3, (t, d) => 10 + (30 * t * d)),
    };

    public static TheoryData<string> Tables => [.. Awkward.Keys];

    [Theory]
    [MemberData(nameof(Tables))]
    public void An_awkward_table_gives_a_finite_fit(string name)
    {
        Model trend = Model.Of(Component.Trend(1)).WithStep(1);
        foreach (
            Posterior fit in new[]
            {
                Model.Default.Sample(Awkward[name], Quick),
                trend.Sample(Awkward[name], Quick),
                Model.Default.Bootstrap(Awkward[name], new BootstrapOptions { Draws = 40, Warmup = 40 }),
            }
        )
        {
            Draws[] results =
            [
                fit.States("level"),
                fit.Proportions(),
                fit.Parameters(),
                fit.Covariance().Correlations,
                fit.Forecast(2).Proportions(),
            ];
            Assert.All(results.SelectMany(draws => draws.Summarize().Estimates()), cell =>
                Assert.True(double.IsFinite(cell.Mean + cell.Sd + cell.Ess + cell.Rhat))
            );

            // A sample that the fit has seen is not far less likely than one split of its total among all.
            CountRow seen = fit.Counts.Rows.Last(row => row.Occasion.Series == fit.Counts.Series[0]);
            double blindGuess = -(seen.Counts.Length - 1) * Math.Log(seen.Total + 1.0);
            double score = fit.Track(seen.Occasion.Series).Observe(seen).Score.LogProbability;
            Assert.True(score > blindGuess - 5, $"{score} against {blindGuess}");
        }
    }

    [Fact]
    public void Samples_of_all_zeros_are_missing_with_a_note()
    {
        CountTable counts = Data.Table(Data.Steps(9), 3, (t, d) => t % 4 == 0 ? 0 : 20 + (t * d));
        Posterior fit = Data.Known.Sample(counts, Quick);
        Assert.Contains("3 samples with no counts treated as missing", counts.Notes.Single());
        Assert.Equal((9, 6), (fit.States("level").RowCount, fit.LogRatios().RowCount));
        Assert.Contains("'A'", Awkward["a category that is always zero"].Notes.Single());
    }

    [Fact]
    public void A_jump_after_thirty_zeros_is_followed()
    {
        Summary shares = Model
            .Default.Sample(Data.Table(Data.Steps(40), 3, (t, d) => d > 0 ? 200 + (t * d % 13)
                    : t < 30 ? 0
                    : 50), Quick)
            .Proportions()
            .Summarize();
        Assert.InRange(shares.At("A", 20).Mean, 0, 0.005);
        Assert.InRange(shares.At("A", 35).Median, 0.07, 0.15);
    }

    [Fact]
    public void Replicates_share_one_row_and_narrow_it()
    {
        Summary Fit(params TimePoint[] times) =>
            Data
                .Known.Sample(Data.Table(times, 3, (_, d) => 100 + d), new SampleOptions { Draws = 4000 })
                .States("level")
                .Summarize();
        Assert.Equal(3, Fit(1, 2, 2, 3).RowCount);
        Assert.True(Fit(1, 2, 2, 2, 2, 3).At("A", 2).Sd < 0.8 * Fit(1, 2, 3).At("A", 2).Sd);
    }

    [Fact]
    public void Every_step_of_a_vast_gap_is_refused() =>
        Assert.Contains(
            "Leave out EveryStep",
            Assert
                .Throws<InputException>(() =>
                    Data.Known.WithStep(1).Sample(Awkward["samples 10^9 steps apart"], Quick).EveryStep()
                )
                .Message
        );

    [Fact]
    public void Memory_is_linear_in_the_steps()
    {
        Model model = Model
            .Of(Component.Level(0.01), Component.Season(96, 2, 0.001))
            .WithCovariancePrior(CovariancePrior.Identity(1));
        long Allocated(int steps)
        {
            CountTable counts = Data.Table(Data.Steps(steps), 3, (t, d) => 50 + (t * d % 96));
            long before = GC.GetAllocatedBytesForCurrentThread();
            model.Bootstrap(counts, new BootstrapOptions { Draws = 4, Threads = 1 });
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.InRange(Allocated(35_000), 1, 11 * Allocated(3500));
    }
}
