using Fenrir.IO;

namespace Fenrir.Tests;

/// <summary>
/// Small tables whose series share something, each with its right answer, and all that a fit of one can do.
/// </summary>
public class SharedFitTests
{
    private static readonly SampleOptions Short = new()
    {
        Draws = 600,
        Warmup = 150,
        Chains = 2,
    };
    private static readonly Model Papers = Model.Default.WithFullCovariance();
    private static readonly Model Pooled = Model.Of(Component.Trend().Shared(), Component.Level(name: "place"));
    private static readonly CountTable Locations = Read("locations", "t", "loc");
    private static readonly CountTable Arms = Read("arms-effect", "day", "subject", "arm");
    private static readonly Lazy<Posterior> OfLocations = new(() => Pooled.Sample(Locations, Short));
    private static readonly Lazy<Posterior> OfArms = new(() => Trial.Model.Sample(Arms, Short));

    [Fact]
    public void Arms_that_do_not_differ_show_no_effect()
    {
        Posterior fit = Trial.Model.Sample(Read("arms-null", "day", "subject", "arm"));
        Effect arm = Assert.Single(fit.Effects());
        Assert.All(arm.Draws.Summarize().Estimates(), cell => Assert.InRange(0, cell.Lower, cell.Upper));
        Assert.Empty(arm.Changes());
        Assert.Empty(fit.Diagnose().Warnings);
    }

    [Fact]
    public void Both_methods_find_the_effect_of_an_arm()
    {
        Posterior bootstrap = Trial.Model.Bootstrap(Arms, new BootstrapOptions { Draws = 600 });
        foreach (Posterior fit in new[] { OfArms.Value, bootstrap })
        {
            Effect arm = Assert.Single(fit.Effects(Coordinates.AlrAgainst("c")));
            Estimate onA = arm.Draws.Summarize().Last("a");
            Assert.Equal(("arm.drug", ""), (arm.Name, arm.Series));
            Assert.InRange(1.5, onA.Lower, onA.Upper);
            Assert.InRange(onA.Lower, 0.5, 1.5);
            Assert.Equal("a", Assert.Single(arm.Changes()).Estimate.Name);
        }
    }

    [Fact]
    public void A_treatment_has_one_effect_on_request()
    {
        CountTable counts = Read("treated", "t", "s", "abx");
        Posterior apart = Model.Of(Component.Level(), Component.Regression("abx")).Sample(counts, Short);
        Posterior shared = Model.Of(Component.Level(), Component.Regression("abx").Shared()).Sample(counts);
        Assert.Contains("share the component", Assert.Single(apart.Diagnose().Saying(Codes.EffectsLeftOut)));
        Assert.InRange(Assert.Single(shared.Effects(Coordinates.Alr)).Draws.Last("a").Average(), 1.3, 1.7);
        Assert.Empty(shared.Diagnose().Warnings);
    }

    [Fact]
    public void Times_that_differ_by_rounding_are_one()
    {
        Model model = Model
            .Of(Component.Level(0.3, "common").Shared(), Component.Level(0.1))
            .WithStep(1)
            .WithInitialVariance(2)
            .WithCovariancePrior(CovariancePrior.Identity(1));
        Expect.Close(LogPrior(k => k / 10.0), LogPrior(k => 0.1 * k), 1e-10);

        double LogPrior(Func<int, double> oddTime)
        {
            IEnumerable<CountRow> rows =
                from series in Enumerable.Range(0, 10)
                from k in Enumerable.Range(0, 30)
                select CountRow.Of(series % 2 == 0 ? k / 10.0 : oddTime(k), [5, 5], $"s{series}");
            JointDensity density = model.Density(CountTable.FromRows(["a", "b"], rows));
            return density.LogPrior(Data.Matrix(density.Rows, 1, (t, _) => Math.Sin(t)));
        }
    }

    [Theory]
    [InlineData("none")]
    [InlineData("not in the table")]
    public void A_place_with_no_counts_follows_the_others(string place)
    {
        Estimate share = OfLocations.Value.Predict([new Occasion(40, place)]).Proportions().Summarize().Last("new");
        Assert.InRange(share.Median, 0.85, 0.91);
        Assert.InRange(share.Lower, 0.6, 0.86);
    }

    [Fact]
    public void Growth_is_in_the_unit_asked_for()
    {
        Posterior fit = Model.Of(Component.Level(), Component.Drift().Shared()).Sample(Locations, Short);
        Estimate perStep = fit.Growth(1, Coordinates.AlrAgainst("old")).Summarize().Last("new", "small");
        Estimate perWeek = fit.Growth(7, Coordinates.AlrAgainst("old")).Summarize().Last("new", "small");
        Assert.InRange(perStep.Mean, 0.17, 0.23);
        Expect.Close(7 * perStep.Mean, perWeek.Mean, 1e-9);
        Assert.InRange(fit.Forecast(10).Proportions().Summarize().Last("new", "big").Median, 0.96, 0.99);
        Assert.Empty(fit.Diagnose().Saying(Codes.MissingSlope));
        Refused.Saying("plain numbers", () => fit.Growth("1w"));
        Refused.Saying("no slope", () => OfArms.Value.Growth(1));
    }

    [Theory]
    [InlineData(Family.Default)]
    [InlineData(Family.Papers)]
    public void Replicates_are_no_trend(Family family)
    {
        var random = new Random(1);
        long Noisy() => (long)(10_000 * MathNet.Numerics.Distributions.LogNormal.Sample(random, 0, 0.3));
        IEnumerable<CountRow> rows = Enumerable.Range(0, 300).Select(i => CountRow.Of(i / 30, [Noisy(), Noisy()]));
        using Posterior fit = Model.Default.In(family).Sample(CountTable.FromRows(["a", "b"], rows), Short);
        Assert.Empty(fit.Diagnose().Saying(Codes.MissingSlope));
        Assert.Equal("level", Assert.Single(fit.StateNames));
    }

    [Fact]
    public void A_flat_forecast_of_a_rising_category_is_noted()
    {
        Assert.Contains(
            "clearly shows a slope",
            Assert.Single(Papers.Sample(Locations, Short).Diagnose().Saying(Codes.MissingSlope))
        );
        Model sharedLevel = Model.Of(Component.Level(name: "common").Shared(), Component.Level());
        Assert.Single(sharedLevel.WithFullCovariance().Sample(Locations, Short).Diagnose().Saying(Codes.MissingSlope));

        Assert.Empty(Papers.Sample(Data.Small(steps: 100, series: 3), Short).Diagnose().Saying(Codes.MissingSlope));
    }

    [Fact]
    public void By_default_a_rising_category_is_forecast_to_rise()
    {
        using Posterior fit = Model.Default.Sample(Locations, Short);
        Assert.Contains("a slope", Assert.Single(fit.Diagnose().Saying(Codes.TermAdded)));
        Assert.InRange(fit.Forecast(10).Proportions().Summarize().Last("new", "big").Median, 0.96, 0.99);
    }

    [Fact]
    public void A_shift_in_several_series_can_have_one_size()
    {
        CountTable counts = Read("treated", "t", "s", "abx");
        string[] treated = ["s0", "s1"];
        Component shift = Component.LevelShiftIn(4, treated);
        Posterior apart = Model.Of(Component.Level(), shift).Sample(counts, Short);
        Posterior shared = Model.Of(Component.Level(), shift.Shared()).Sample(counts, Short);
        Assert.Equal(treated, apart.Effects().Select(effect => effect.Series));
        Assert.InRange(Assert.Single(shared.Effects(Coordinates.Alr)).Draws.Last("a").Average(), 1.3, 1.7);
    }

    [Fact]
    public void Each_group_has_its_own_copy()
    {
        Posterior fit = Model.Of(Component.Level(), Component.Drift().SharedBy("arm")).Sample(Arms, Short);
        Assert.Equal(["arm=ctl", "arm=drug"], fit.Effects().Select(effect => effect.Group));
        Draws drift = fit.Forecast(2).States("drift");
        Assert.Equal(drift.Last("a", "s0"), drift.Last("a", "s2"));
        Assert.NotEqual(drift.Last("a", "s0"), drift.Last("a", "s1"));

        Covariates unknownArm = Covariates.None.With("arm", "placebo");
        Refused.Saying("'arm' has no value", () => fit.Predict([new Occasion(3, "new")]));
        Refused.Saying("placebo", () => fit.Predict([new Occasion(3, "new", unknownArm)]));
        Refused.Saying("'arm' has no value", () => fit.Track("new"));
    }

    [Fact]
    public void What_cannot_be_shared_is_refused()
    {
        Model byTreatment = Model.Of(Component.Level().SharedBy("abx"));
        Refused.Saying("stays the same within a series", () => byTreatment.Sample(Read("treated", "t", "s", "abx")));
        Refused.Saying("no states to share", () => Component.LooseStep(3, 2).Shared());
        Refused.Saying("shared components", () => Pooled.WithInitialState(new double[3, 1], new double[3, 3]));
        Refused.Saying("shared component", () => Pooled.Bootstrap(Locations, new BootstrapOptions { Gibbs = true }));
    }

    [Fact]
    public void Groups_and_times_are_compared_draw_by_draw()
    {
        Draws signal = OfArms.Value.AtTimes([0, 2.5]).Signal(Coordinates.Alr);
        string[] drug = [.. Arms.SeriesWith("arm", "drug")];
        string[] control = [.. Arms.SeriesWith("arm", "ctl")];
        double MeanOf(string[] group, TimePoint time) => group.Average(series => signal.At("a", time, series)[7]);

        double before = MeanOf(drug, 0) - MeanOf(control, 0);
        double after = MeanOf(drug, 2.5) - MeanOf(control, 2.5);
        Expect.Close(after, signal.Difference(drug, control).At("a", 2.5)[7], 1e-12);
        Expect.Close(after - before, signal.Change(0, 2.5).Difference(drug, control).Last("a")[7], 1e-12);
        Assert.Equal(1, signal.Difference(drug, control).ProbabilityPositive()[1, 0]);
        Refused.Saying("both 0 and 9", () => signal.Change(0, 9));
        Refused.Saying("named twice", () => signal.Difference(drug, drug));
    }

    [Theory]
    [InlineData("none", Family.Default)]
    [InlineData("not in the table", Family.Default)]
    [InlineData("none", Family.Papers)]
    [InlineData("not in the table", Family.Papers)]
    public void A_tracker_carries_the_shared_uncertainty(string place, Family family)
    {
        Posterior fit = family == Family.Papers ? Pooled.In(family).Sample(Locations, Short) : OfLocations.Value;
        Tracker tracker = fit.Track(place);
        CategoryEstimate tracked = tracker.Predict(45)[1];
        Estimate exact = fit.Predict([new Occasion(45, place)]).Proportions().Summarize().Last("new");
        double width = exact.Upper - exact.Lower;
        Assert.InRange(tracked.Proportion, exact.Median - (width / 4), exact.Median + (width / 4));
        Assert.InRange(tracked.Upper - tracked.Lower, width / 2, 2 * width);
    }

    [Theory]
    [InlineData(Family.Default)]
    [InlineData(Family.Papers)]
    public void A_new_subject_starts_from_what_its_arm_shares(Family family)
    {
        Tracker tracker = Trial.Model.In(family).Sample(Arms, Short).Track("new");
        double ShareIn(string arm) => tracker.Predict(0, Covariates.None.With("arm", arm))[0].Proportion;
        Assert.InRange(ShareIn("ctl"), 0.25, 0.42);
        Assert.InRange(ShareIn("drug"), 0.55, 0.75);
    }

    [Fact]
    public void The_predictive_check_passes() =>
        Assert.All(OfArms.Value.Check().Statistics, statistic => Assert.InRange(statistic.PValue, 0.01, 1));

    [Theory]
    [InlineData(Family.Default)]
    [InlineData(Family.Papers)]
    public void Pooling_helps_the_series_with_few_counts_and_sees_no_future(Family family)
    {
        const int Times = 100;
        Model truth = Model
            .Of(Component.Level(5, "common").Shared(), Component.Level(0.01))
            .WithInitialVariance(1)
            .WithCovariancePrior(CovariancePrior.Exchangeable(0.1));
        IEnumerable<CountRow> design =
            from series in Enumerable.Range(0, 5)
            from time in Enumerable.Range(1, Times)
            select CountRow.Of(time + (0.1 * series), [series == 4 ? 30 : 2000, 0, 0], $"s{series}");
        CountTable counts = truth.SimulateLike(CountTable.FromRows(Data.Names(3), design)).Counts;
        var options = new ScoringOptions
        {
            Fits = 1,
            Fit = new SampleOptions
            {
                Draws = 200,
                Warmup = 150,
                Chains = 1,
            },
        };
        Model pooling = Model.Of(Component.Level(name: "common").Shared(), Component.Level()).WithStep(1).In(family);

        ForecastScores apart = Model.Default.In(family).ScoreForecasts(counts, options);
        ForecastScores pooled = pooling.ScoreForecasts(counts, options);
        Assert.Equal(apart.BaselineLogScore, pooled.BaselineLogScore);
        Assert.InRange(pooled.BySeries()["s4"].LogScore, apart.BySeries()["s4"].LogScore + 0.3, 0);
        Assert.InRange(pooled.Coverage, 0.82, 0.97);

        // The first series is sampled before the others, whose last samples therefore cannot reach it.
        IEnumerable<CountRow> spoiled = counts.Rows.Select(row =>
            row.Occasion.Time > Times ? CountRow.Of(row.Occasion.Time, [1, 1, 5000], row.Occasion.Series) : row
        );
        ForecastScores afterSpoiling = pooling.ScoreForecasts(CountTable.FromRows(counts.Categories, spoiled), options);
        Assert.Equal<double>(pooled.BySeries()["s0"].LogScores, afterSpoiling.BySeries()["s0"].LogScores);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_gradient_and_a_draw_allocate_nothing(bool stacked)
    {
        Model paths = Model.Of(Component.Trend().Shared(), Component.Level(name: "own"), Component.Drift().Shared());
        foreach (Model model in new[] { paths, Trial.Model })
        {
            Problem problem = SharedCase.WithPlan(Problem.Of(model, Arms), stacked);
            double[] parameters = problem.Space.Parameters.Central();
            var density = new CollapsedDensity(problem, parameters);
            Matrix logits = problem.Striped.StartingLogits();
            Matrix gradient = logits.Copy();
            var passes = Uncollapser.For(problem, problem.Schedule);
            var random = new Kernels.RandomSource(1);
            Expect.NoAllocation(() =>
            {
                parameters[problem.Space.Parameters.ScaleIndex] *= 1.1;
                density.SetParameters(parameters);
                density.Evaluate(logits.Flat, gradient.Flat);
                passes.Draw(ref random, parameters);
            });
        }
    }

    private static CountTable Read(string name, string time, string series, params string[] covariates) =>
        CountFile.Read(
            Repository.Fixture($"cases/{name}.csv"),
            time,
            series,
            new TableOptions { Covariates = covariates }
        );
}
