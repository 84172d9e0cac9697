using Xunit.Abstractions;

namespace Fenrir.Tests;

/// <summary>The default model gains a slope or a season where a table has one, and seldom elsewhere.</summary>
public class AddedTermTests(ITestOutputHelper output)
{
    private const double MostFalseAdditions = 0.05;

    private static readonly SampleOptions Brief = new() { Draws = 40, Warmup = 20 };
    private static readonly Walks Plain = new(Categories: 4, Steps: 60, Depth: 5000);
    private static readonly Walks Rising = Plain with { StepSd = 0.02, Signal = time => 0.08 * (time - 30) };

    private static readonly Dictionary<string, Func<Walks, Walks>> Kinds = new()
    {
        ["Gaussian"] = walks => walks,
        ["nearly all noise"] = walks => walks with { StepSd = 0.005, NoiseSd = 0.3 },
        ["nearly no noise"] = walks => walks with { StepSd = 0.15, NoiseSd = 0.005 },
        ["heavy tails"] = walks => walks with { HasHeavyTails = true },
        ["jumps"] = walks => walks with { JumpChance = 0.02 },
        ["correlated"] = walks => walks with { Loading = 2 },
        ["series that move together"] = walks => walks with { Series = 6, Steps = 30, SeriesMoveTogether = true },
    };

    public static TheoryData<string> KindNames => [.. Kinds.Keys];

    [Theory]
    [MemberData(nameof(KindNames))]
    public void Few_tables_that_have_neither_gain_one(string kind)
    {
        Walks[] shapes =
        [
            .. from size in new[] { (2, 100, 1), (3, 15, 1), (5, 40, 1), (4, 12, 10), (20, 30, 1), (100, 20, 1) }
            from depth in new long[] { 40, 50_000 }
            select Kinds[kind](new Walks(size.Item1, size.Item2, depth) { Series = size.Item3 }),
        ];
        int tables = shapes.Length * (LongStudy.IsWanted ? 50 : 5);
        TermSearch[] found =
        [
            .. Enumerable.Range(0, tables).Select(seed => TermsIn(shapes[seed % shapes.Length].Counts(seed))),
        ];

        int slopes = found.Count(terms => terms.Trend is not null);
        int seasons = found.Count(terms => terms.Season is not null);
        output.WriteLine($"Of {tables} tables, {slopes} gain a slope and {seasons} a season");
        Assert.InRange(found.ShareWhere(terms => terms is not { Season: null, Trend: null }), 0, MostFalseAdditions);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void A_steady_rise_is_a_slope_and_no_season(int series) =>
        Assert.All(TermsOfSeveral(Rising with { Series = series }), terms =>
        {
            Assert.NotNull(terms.Trend);
            Assert.Null(terms.Season);
        });

    [Theory]
    [InlineData("numbers", 12, 120)]
    [InlineData("numbers", 52.18, 420)]
    [InlineData("days", 7, 60)]
    [InlineData("weeks", 52.18, 420)]
    [InlineData("weeks", 52.18, 160)]
    [InlineData("months", 12, 120)]
    public void A_cycle_is_nearly_always_a_season_of_its_own_period(string times, double period, int steps)
    {
        var origin = new DateOnly(2020, 1, 1);
        Walks seasonal = Plain with
        {
            Steps = steps,
            StepSd = 0.01,
            Signal = time => Wave(time, period),
            TimeAt = time =>
                times switch
                {
                    "days" => TimePoint.FromDateOnly(origin.AddDays(time)),
                    "weeks" => TimePoint.FromDateOnly(origin.AddDays(7 * time)),
                    "months" => TimePoint.FromDateOnly(origin.AddMonths(time)),
                    _ => TimePoint.FromNumber(time),
                },
        };

        // The tolerance lets 52 weeks stand for a year.
        TimeStep step = DefaultStep.For(seasonal.Counts(seed: 1));
        TermSearch[] found = [.. TermsOfSeveral(seasonal).Where(terms => terms.Season is not null)];
        Assert.InRange(found.Length, 4, 5);
        Assert.All(found, terms =>
        {
            SeasonComponent season = Assert.IsType<SeasonComponent>(terms.Season);
            Expect.Close(period, season.Duration.InSteps(step), 0.005);
            Assert.Null(terms.Trend);
        });
    }

    [Fact]
    public void A_covariate_that_comes_and_goes_is_no_season()
    {
        static double Dose(int time) => time % 7 < 2 ? 1 : 0;
        Walks unexplained = Plain with { Signal = Dose };
        Walks explained = unexplained with { CovariatesAt = time => Covariates.None.With("dose", Dose(time)) };

        Assert.All(TermsOfSeveral(unexplained), terms => Assert.NotNull(terms.Season));
        Assert.All(TermsOfSeveral(explained), terms => Assert.Equal(new(null, null), terms));
    }

    [Fact]
    public void Only_the_default_model_gains_them_and_its_fit_says_so()
    {
        CountTable counts = (Rising with { Signal = time => Rising.Signal(time) + Wave(time, 12) }).Counts(seed: 1);
        using Posterior fit = Model.Default.Sample(counts, Brief);

        Assert.Contains(
            "a slope and a season with a period of 12",
            Assert.Single(fit.Diagnose().Saying(Codes.TermAdded))
        );
        Assert.Contains("slope", fit.StateNames);
        Assert.All([Model.Of(Component.Level()), Model.Default.WithFullCovariance()], model =>
            Assert.Equal("level", Assert.Single(model.Sample(counts, Brief).StateNames))
        );
    }

    [Fact]
    public void A_model_that_was_stated_without_the_slope_is_told_of_it()
    {
        Model level = Model.Of(Component.Level());
        Assert.Single(level.Sample(Rising.Counts(seed: 1), Brief).Diagnose().Saying(Codes.MissingSlope));
        Assert.Empty(level.Sample(Plain.Counts(seed: 1), Brief).Diagnose().Saying(Codes.MissingSlope));
    }

    [Fact]
    public void Scored_samples_do_not_choose_the_terms()
    {
        CountTable counts = (Plain with { Steps = 80, Signal = time => 0.15 * Math.Max(0, time - 40) }).Counts(seed: 1);
        var options = new ScoringOptions { Fits = 1, Fit = Brief };

        Assert.NotNull(TermsIn(counts).Trend);
        Assert.Equal<double>(
            Model.Of(Component.Level()).ScoreForecasts(counts, options).LogScores,
            Model.Default.ScoreForecasts(counts, options).LogScores
        );
    }

    [Fact]
    public void A_covariate_that_is_called_season_keeps_its_name()
    {
        Walks seasonal = Plain with
        {
            Signal = time => Wave(time, 12),
            CovariatesAt = time => Covariates.None.With("season", Math.Sin(time * time)),
        };
        Design design = Preparation.ForFit(Model.Default, seasonal.Counts(seed: 1));

        Assert.NotNull(design.TermSearch.Season);
        Assert.IsType<RegressionComponent>(Assert.Single(design.Space.Model.Components, part => part.Name == "season"));
    }

    private static double Wave(int time, double period) => 0.5 * double.SinPi(2 * time / period);

    private static IEnumerable<TermSearch> TermsOfSeveral(Walks walks) =>
        Enumerable.Range(1, 5).Select(seed => TermsIn(walks.Counts(seed)));

    private static TermSearch TermsIn(CountTable counts) => TermSearch.In(Preparation.ForDesign(Model.Default, counts));
}
