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
            times: Enumerable.Range(1, 11).Select(t => Math.Sqrt(t * 3.1)),
            series: "aaabbbbbbbc".Select(name => $"{name}")
        ),
        ["one sample"] = Data.Table([5], 2, (_, d) => 3 + d),
        ["samples 10^9 steps apart"] = Data.Table([1, 2, 1e9], 3, (t, d) => 10 + (30 * t * d)),
    };

    public static TheoryData<string> Tables => [.. Awkward.Keys];

    [Theory]
    [MemberData(nameof(Tables))]
    public void An_awkward_table_gives_a_finite_fit(string name)
    {
        CountTable counts = Awkward[name];
        Model trend = Model.Of(Component.Trend(damping: 1)).WithStep(1);
        Posterior[] fits =
        [
            Model.Default.Sample(counts, Quick),
            trend.Sample(counts, Quick),
            Model.Default.WithFullCovariance().Sample(counts, Quick),
            trend.WithFullCovariance().Sample(counts, Quick),
            Model.Default.Bootstrap(counts, new BootstrapOptions { Draws = 40, Warmup = 40 }),
        ];
        foreach (Posterior fit in fits)
        {
            AssertFinite(fit);
            AssertSeenSampleIsLikely(fit);
        }
    }

    [Fact]
    public void Samples_of_all_zeros_are_missing_with_a_note()
    {
        CountTable counts = Data.Table(Data.Steps(9), 3, (t, d) => t % 4 == 0 ? 0 : 20 + (t * d));
        Posterior fit = Data.Known.Sample(counts, Quick);
        Assert.Contains("3 samples with no counts treated as missing", counts.Notes.Single());
        Assert.Equal(9, fit.States("level").RowCount);
        Assert.Equal(6, fit.LogRatios().RowCount);
        Assert.Contains("'A'", Awkward["a category that is always zero"].Notes.Single());
    }

    [Theory]
    [InlineData(Family.Default)]
    [InlineData(Family.Papers)]
    public void A_jump_after_thirty_zeros_is_followed(Family family)
    {
        CountTable counts = Data.Table(Data.Steps(40), 3, (t, d) => d == 0 ? Jumping(t) : 200 + (t * d % 13));
        Summary shares = Model.Default.In(family).Sample(counts, Quick).Proportions().Summarize();
        Assert.InRange(shares.At("A", 20).Mean, 0, 0.005);
        Assert.InRange(shares.At("A", 35).Median, 0.07, 0.15);

        static long Jumping(int row) => row < 30 ? 0 : 50;
    }

    [Theory]
    [InlineData(Family.Default)]
    [InlineData(Family.Papers)]
    public void Replicates_share_one_row_and_narrow_it(Family family)
    {
        Assert.Equal(3, Levels(1, 2, 2, 3).RowCount);

        double sdOfFour = Levels(1, 2, 2, 2, 2, 3).At("A", 2).Sd;
        double sdOfOne = Levels(1, 2, 3).At("A", 2).Sd;
        Assert.True(sdOfFour < 0.8 * sdOfOne);

        Summary Levels(params TimePoint[] times)
        {
            CountTable counts = Data.Table(times, 3, (_, d) => 100 + d);
            Model model = family == Family.Papers ? Data.Known : Model.Of(Component.Level(0.2)).WithFactors(scale: 0.5);
            Posterior fit = model.Sample(counts, new SampleOptions { Draws = 4000 });
            return fit.States("level").Summarize();
        }
    }

    [Fact]
    public void Every_step_of_a_vast_gap_is_refused()
    {
        CountTable counts = Awkward["samples 10^9 steps apart"];
        Refused.Saying("Leave out EveryStep", () => Data.Known.WithStep(1).Sample(counts, Quick).EveryStep());
    }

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

        // Ten times the steps, with a tenth to spare.
        Assert.InRange(Allocated(35_000), 1, 11 * Allocated(3500));
    }

    private static void AssertFinite(Posterior fit)
    {
        Draws[] results =
        [
            fit.States("level"),
            fit.Proportions(),
            fit.Parameters(),
            fit.Covariance().Correlations,
            fit.Forecast(2).Proportions(),
        ];
        IEnumerable<Estimate> cells = results.SelectMany(draws => draws.Summarize().Estimates());
        Assert.All(cells, cell => Assert.True(double.IsFinite(cell.Mean + cell.Sd + cell.Ess + cell.Rhat)));
    }

    /// <summary>A sample that the fit has seen is not far less likely than one split of its total among all.</summary>
    private static void AssertSeenSampleIsLikely(Posterior fit)
    {
        const double AllowedNats = 5;
        CountRow seen = fit.Counts.Rows.Last(row => row.Occasion.Series == fit.Counts.Series[0]);
        double blindGuess = -(seen.Counts.Length - 1) * Math.Log(seen.Total + 1.0);
        double score = fit.Track(seen.Occasion.Series).Observe(seen).Score.LogProbability;
        Assert.True(score > blindGuess - AllowedNats, $"{score} against {blindGuess}");
    }
}
