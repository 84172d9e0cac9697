namespace Fenrir.Tests;

public class RefitTests
{
    private const int Steps = 50;
    private static readonly SampleOptions Options = new() { Threads = 1 };

    public static TheoryData<string, bool> Changes =>
        new()
        {
            { "added rows", true },
            { "added rows", false },
            { "revised rows", true },
            { "new category", true },
            { "new category", false },
            { "new series", true },
            { "sweep", true },
            { "sweep", false },
        };

    [Theory]
    [MemberData(nameof(Changes))]
    public void A_refit_equals_a_cold_fit_within_Monte_Carlo_error(string change, bool hasFactors)
    {
        Model level = Model.Of(Component.Level());
        Model model = hasFactors ? level : level.WithFullCovariance();
        CountTable now = Table(change);
        using Posterior earlier = model.Sample(Table("none"), new() { Draws = 400, Threads = 1 });
        using Posterior refit = earlier.Refit(now, Options);
        using Posterior cold = model.Sample(now, new() { Seed = 2, Threads = 1 });

        Assert.Equal([true, true, true, false], refit.Fit.Chains.Select(chain => chain.ResumedWarmup < 300));
        Assert.Equal(cold.Model.ToString(), refit.Model.ToString());
        AssertAlike(cold.Parameters().Summarize(), refit.Parameters().Summarize());
        AssertAlike(cold.Proportions().Summarize(), refit.Proportions().Summarize());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_resumed_chain_begins_where_the_earlier_one_ended(bool hasFactors)
    {
        // Without a warm-up, a cold chain's zeros are still near a count of ½, and these lie far below.
        Model model = hasFactors ? Model.Of(Component.Level()) : Model.Default.WithFullCovariance();
        CountTable counts = Data.Table(Data.Steps(Steps), 4, (t, d) => d > 0 ? 900
            : t % 25 == 24 ? 9000
            : 0);
        using Posterior earlier = model.Sample(
            counts,
            new()
            {
                Draws = 100,
                Chains = 1,
                Threads = 1,
            }
        );
        using Posterior refit = earlier.Refit(
            counts,
            new()
            {
                Draws = 32,
                Warmup = 0,
                Threads = 1,
            }
        );

        Draws ratios = refit.LogRatios(Coordinates.Alr);
        double FirstDraw(int chain) =>
            Enumerable.Range(0, Steps).Where(t => t % 25 != 24).Average(t => ratios.Row(t)[8 * chain, 0]);
        Assert.All([0, 1, 2], chain => Assert.InRange(FirstDraw(chain), double.MinValue, Math.Log(0.5 / 900) - 3));
    }

    [Fact]
    public void The_default_model_chooses_its_terms_again()
    {
        CountTable Rising(int steps) =>
            Data.Table(Data.Steps(steps), 3, (t, d) => d == 0 ? (long)(20 * Math.Exp(0.1 * t)) : 500 + (t * d % 7));
        var quick = new SampleOptions { Draws = 100, Threads = 1 };
        using Posterior earlier = Model.Default.Sample(Rising(3), quick);
        using Posterior refit = earlier.Refit(Rising(40), quick);
        using Posterior cold = Model.Default.Sample(Rising(40), quick);

        Assert.False(earlier.Model.HasSlope);
        Assert.True(refit.Model.HasSlope);
        Assert.Equal(cold.Fit.Parameters, refit.Fit.Parameters);
    }

    [Fact]
    public void A_start_that_leads_nowhere_gives_way_to_the_cold_fit()
    {
        Model model = Model.Of(Component.Level());
        using Posterior earlier = model.Sample(Table("none"), new() { Draws = 100, Threads = 1 });
        Spoil(earlier.Fit);
        using Posterior refit = earlier.Refit(Table("added rows"), Options);
        using Posterior cold = model.Sample(Table("added rows"), Options);

        Assert.Equal(cold.Fit.Parameters, refit.Fit.Parameters);
    }

    /// <summary>Puts every log rate so high that no chain comes back.</summary>
    private static void Spoil(FitRecord fit)
    {
        for (int draw = 0; draw < fit.Draws; draw++)
        {
            Span<float> kept = fit.Kept.Stored(fit).RoomFor(draw);
            System.Runtime.InteropServices.MemoryMarshal.Cast<float, Half>(kept)[^(4 * Steps)..].Fill((Half)600);
        }
    }

    /// <summary>Five standard errors of each difference, which a thousand cells pass by chance.</summary>
    private static void AssertAlike(Summary expected, Summary actual)
    {
        foreach ((Estimate one, Estimate other) in expected.Estimates().Zip(actual.Estimates()))
        {
            double error = Math.Sqrt((one.Sd * one.Sd / one.Ess) + (other.Sd * other.Sd / other.Ess));
            Assert.InRange(other.Mean - one.Mean, -5 * error, 5 * error);
        }
    }

    private static CountTable Table(string change)
    {
        int steps = change is "added rows" or "sweep" ? Steps + 6 : Steps;
        int categories = change == "new category" ? 6 : 5;
        string[] series = change == "new series" ? ["A", "B", "C"] : ["A", "B"];
        return CountTable.FromRows(
            Data.Names(categories),
            from name in series
            from t in Enumerable.Range(0, name == "A" ? steps : 8)
            select CountRow.Of(t, Enumerable.Range(0, categories).Select(d => Count(name[0], t, d)), name)
        );

        long Count(int series, int t, int d)
        {
            double log = 4 + Math.Sin((t / 6.0) + d + series) + (0.3 * Math.Sin(t * t * (d + 1.7)));
            log += change == "sweep" && d == 2 ? 0.8 * Math.Max(0, t - Steps + 1) : 0;
            log += change == "revised rows" && t > Steps - 4 ? 0.2 * d : 0;
            return (long)Math.Exp(log);
        }
    }
}
