using Fenrir.IO;

namespace Fenrir.Tests;

/// <summary>Studies of the kinds that users bring, each with effects large enough to have one right answer.</summary>
public class ComparisonTests
{
    private static readonly Model Comparing = Model.Default.Comparing("arm");
    private static readonly SimulatedStudy Quiet = new()
    {
        Subjects = 12,
        SubjectSd = _ => 0.15,
        NoiseSd = 0.1,
        WanderSd = 0.03,
    };

    [Fact]
    public void A_difference_that_comes_and_goes_is_listed_with_its_times()
    {
        SimulatedStudy study = Quiet with
        {
            Visits = 10,
            Missed = 0.2,
            Effect = (_, category, time) =>
                category != 2 ? 0
                : time is >= 2 and <= 4 ? 2
                : time >= 8 ? -2
                : 0,
        };
        Posterior fit = Fit(study);
        ChangedCategory[] changes = [.. fit.Effect("arm.drug").Changes()];
        Assert.Equal(
            [("c2", 2, 4), ("c2", 8, 9)],
            changes.Select(change => (change.Estimate.Name, change.From?.Value, change.To?.Value))
        );
        Expect.Close([2, -2], changes.Select(change => change.Estimate.Mean), 0.2);
        Assert.InRange(fit.Comparison().OverallP(), 0, 0.001);

        Summary curve = fit.Comparison(Coordinates.Alr).Difference("drug").Summarize();
        Assert.Equal(Enumerable.Range(0, 10), curve.Occasions.Select(at => (int)at.Time.Value));
        double mean = fit.Effect("arm.drug", Coordinates.Alr).Draws.Last("c2").Average();
        Expect.Close(curve.Estimates().Where(cell => cell.Name == "c2").Average(cell => cell.Mean), mean, 1e-6);
    }

    [Fact]
    public void Numbers_are_labels_in_their_order_and_a_lone_subject_gets_a_wider_band()
    {
        SimulatedStudy study = Quiet with
        {
            Arm = (subject, _) =>
                subject switch
                {
                    0 => "10",
                    < 4 => "2.5",
                    _ => "-1",
                },
            Effect = (label, category, _) => category == 0 && label == "2.5" ? 2 : 0,
        };
        GroupComparison groups = Fit(study).Comparison(Coordinates.Alr);
        Assert.Equal<string>(["-1", "2.5", "10"], groups.Groups);
        Assert.Equal(["arm.2.5", "arm.10"], groups.Effects.Select(effect => effect.Name));
        Assert.Equal(["c0"], groups.Effects[0].Changes().Select(change => change.Estimate.Name));
        Assert.Empty(groups.Effects[1].Changes());

        // One subject against eight has 1.57 times the sd of three against eight.
        Estimate[] means = [.. groups.Effects.Select(effect => effect.Draws.Summarize().Last("c1"))];
        Assert.InRange(means[1].Sd / means[0].Sd, 1.25, 2);
        Expect.Close(
            groups.Difference("10").Last("c0").Zip(groups.Difference("2.5").Last("c0"), (high, low) => high - low),
            groups.Difference("10", "2.5").Last("c0"),
            1e-6
        );
    }

    [Fact]
    public void Another_covariate_is_adjusted_for_and_held_at_its_mean()
    {
        // Sex alone acts, and is female in 2 of the 6 controls and in 4 of the 6 on the drug.
        static bool IsFemale(int subject) => subject < 4 || subject is 5 or 7;
        SimulatedStudy study = Quiet with
        {
            Arm = (subject, _) => IsFemale(subject) ? "f" : SimulatedStudy.Control,
            Effect = (_, category, _) => category == 0 ? 3 : 0,
        };
        (CountTable bySex, Func<string, double, double[]> typical) = study.Run(1);
        CountTable counts = bySex
            .WithLabel("sex", row => row.Occasion.Covariates["arm"] == "f" ? "f" : "m")
            .WithLabel("arm", row => $"{bySex.Series.IndexOf(row.Occasion.Series) % 2 == 1}");
        Posterior fit = SimulatedStudy.Fit(Comparing, counts);
        Assert.Equal(["arm.True", "sex.m"], fit.Effects().Select(effect => effect.Name));
        Assert.InRange(fit.Effect("arm.True", Coordinates.Alr).Draws.Last("c0").Average(), -0.5, 0.5);

        double[] ofMales = typical(SimulatedStudy.Control, 3);
        double balance = fit.Comparison()
            .Composition()
            .Balance(["c0"], ["c1"])
            .At("c0 against c1", 3, "False")
            .Average();
        Assert.InRange(balance - Math.Log(ofMales[0] / ofMales[1]), 1.5 - 0.4, 1.5 + 0.4);
    }

    [Fact]
    public void Times_that_differ_for_every_subject_get_a_grid()
    {
        SimulatedStudy study = Quiet with
        {
            Delay = 0.9,
            Visits = 5,
            Categories = 2,
            Effect = (_, category, time) => category * time / 2,
        };
        CountTable counts = study.Run(1).Counts;
        Summary curve = SimulatedStudy
            .Fit(Comparing, counts)
            .Comparison(Coordinates.Alr)
            .Difference("drug")
            .Summarize();
        double[] times = [.. curve.Occasions.Select(at => at.Time.Value)];
        Assert.Equal(
            [
                counts.Rows.Min(row => row.Occasion.Time.Value),
                .. Enumerable.Range(1, 23).Select(i => i / 5.0),
                counts.Rows.Max(row => row.Occasion.Time.Value),
            ],
            times
        );
        Assert.InRange(curve.At("c0", 4).Mean, -2.5, -1.5);
    }

    [Fact]
    public void A_response_is_shown_over_the_time_since_each_subjects_own_switch()
    {
        // Subjects switch at the visits 2 to 5, or never, and all of them change with time too.
        SimulatedStudy study = Quiet with
        {
            Visits = 9,
            Arm = (subject, visit) => subject % 5 < 4 && visit >= 2 + (subject % 5) ? "after" : SimulatedStudy.Control,
            Effect = (_, category, since) => category == 1 ? 3 * Math.Pow(0.5, since) : 0,
            ResponseSd = _ => 0.1,
        };
        CountTable counts = study.Run(1).Counts;
        Posterior fit = SimulatedStudy.Fit(Comparing, counts);
        GroupComparison groups = fit.Comparison(Coordinates.Alr);
        Assert.True(groups.IsWithinSeries);
        Assert.Equal<string>([SimulatedStudy.Control, "after"], groups.Groups);

        Estimate[] curve = [.. groups.Difference("after").Select("c1").Summarize().Estimates()];
        Assert.Equal(Enumerable.Range(0, 7), curve.Select(cell => (int)cell.Time.Value));
        Assert.All(curve, cell =>
            Assert.InRange(study.Effect("", 1, cell.Time.Value) - cell.Mean, -3 * cell.Sd, 3 * cell.Sd)
        );
        Assert.InRange(curve[0].Sd, 0, 0.3);
        ChangedCategory change = Assert.Single(groups.Effects[0].Changes());
        Assert.Equal(("c1", 0.0), (change.Estimate.Name, change.From?.Value));

        // The effect is the mean over the samples after a switch.
        IEnumerable<double> ofSamples = counts
            .Rows.Where(row => row.Occasion.Covariates["arm"] == "after")
            .GroupBy(row => row.Occasion.Series)
            .SelectMany(own => own.Select((_, since) => curve[since].Mean));
        Expect.Close(ofSamples.Average(), groups.Effects[0].Draws.Last("c1").Average(), 1e-5);
        Refused.Saying("cannot be tracked", () => fit.Track("s0"));
    }

    [Fact]
    public void Dates_count_from_the_switch_in_days()
    {
        CountTable numbered = (Quiet with { Visits = 5, Arm = SimulatedStudy.From(2) }).Run(1).Counts;
        IEnumerable<CountRow> weekly = numbered.Rows.Select(row =>
            CountRow.Of(
                new DateOnly(2025, 1, 6).AddDays(7 * (int)row.Occasion.Time.Value),
                row.Counts,
                row.Occasion.Series,
                row.Occasion.Covariates
            )
        );
        Posterior fit = SimulatedStudy.Fit(Comparing, CountTable.FromRows(numbered.Categories, weekly));
        Assert.Equal([0, 7, 14], fit.Comparison().Difference("drug").Occasions.Select(at => at.Time.Value));
    }

    [Theory]
    [InlineData("""{"kind": "regression", "covariate": "arm", "shared": true}""", "arm.drug.own")]
    [InlineData("""{"kind": "regression", "covariate": "dose", "shared": true}""", "dose.own")]
    [InlineData("""{"kind": "levelShift", "time": 4, "shared": true}""", "shift.own")]
    [InlineData("""{"kind": "regression", "covariate": "arm", "shared": true, "responses": false}""", "")]
    [InlineData("""{"kind": "levelShift", "time": 4, "series": "s0", "shared": true}""", "")]
    public void A_shared_effect_that_changes_within_several_series_gets_their_responses(string effect, string state)
    {
        SimulatedStudy study = Quiet with { CurveSd = 0, Arm = SimulatedStudy.From(4), ResponseSd = _ => 1 };
        CountTable counts = study.Run(1).Counts.WithCovariate("dose", row => row.Occasion.Time.Value < 4 ? 100 : 101);
        Posterior fit = SimulatedStudy.Fit(
            ModelFile.Parse($$"""{"components": [{"kind": "level"}, {{effect}}]}"""),
            counts
        );
        Assert.Equal(
            state,
            string.Concat(fit.StateNames.Where(name => name.EndsWith(".own", StringComparison.Ordinal)))
        );
        Assert.Equal(fit.Model.ToString(), Preparation.ForFit(fit.Model, counts).Space.Model.ToString());
        if (state.Length > 0)
        {
            // The mean of twelve responses has an sd of 0.26 in CLR.
            Assert.InRange(
                Assert.Single(fit.Effects()).Draws.Summarize().Estimates().Average(cell => cell.Sd),
                0.2,
                0.35
            );
            double[] parts = [.. fit.ComponentNames.Select(name => fit.Contribution(name).Last("c0", "s3")[0])];
            Expect.Close(fit.Signal().Last("c0", "s3")[0], parts.Sum(), 1e-6);
        }
    }

    [Fact]
    public void Slow_curves_fail_the_verdict_where_their_groups_have_counts()
    {
        CountTable counts = (Quiet with { Effect = (_, category, _) => category == 0 ? -30 : 0 }).Run(1).Counts;
        using Posterior fit = Comparing.Sample(counts, new SampleOptions { Draws = 40, Warmup = 20 });

        // The drug's group never has the first category.
        string[] failing = [.. fit.MeasureConvergence(default).Failing.Slow];
        Assert.Contains("the proportion in a group of 'c0'", failing);
        Assert.Contains("the difference in group 'drug' of 'c1'", failing);
        Assert.DoesNotContain("the difference in group 'drug' of 'c0'", failing);
    }

    [Fact]
    public void The_papers_model_compares_too()
    {
        SimulatedStudy study = Quiet with
        {
            Categories = 3,
            Missed = 0.2,
            Effect = (_, category, _) => category == 0 ? 1 : 0,
        };
        Effect effect = Fit(study, Comparing.WithFullCovariance()).Effect("arm.drug", Coordinates.Alr);
        Assert.InRange(effect.Draws.Last("c0").Average(), 0.6, 1.4);
    }

    [Fact]
    public void What_cannot_be_compared_is_refused_with_its_mend()
    {
        CountTable counts = Quiet.Run(1).Counts;
        void Refuses(string words, CountTable table, Model model = null) =>
            Refused.Saying(words, () => (model ?? Comparing).Sample(table));

        Refuses("nothing to compare", counts.WithLabel("arm", _ => "same"));
        Refuses("'drug'", counts, Model.Default.Comparing("arm", "placebo"));
        Refuses("No sample has a value of 'diet'", counts, Model.Default.Comparing("diet"));
        Refuses("only between 12 series", counts.WithLabel("arm", row => row.Occasion.Series));
        Refuses("at most 20 groups", counts.WithLabel("arm", row => $"{row.Occasion}"));
        Refuses("cannot be told apart", counts.WithLabel("batch", row => row.Occasion.Covariates["arm"]));
        Refuses("must be shared", counts, Model.Of(Component.Level(), Component.Regression("arm")).Comparing("arm"));
        Refuses("no shared regression", counts, Model.Of(Component.Level(), Component.Response("arm")));
        Refuses(
            "no label for 1 sample, the first in series 'new' at 3",
            CountTable.FromRows(counts.Categories, counts.Rows.Append(CountRow.Of(3, counts.Rows[0].Counts, "new")))
        );
        Refused.Saying("above 0 and rising", () => Component.Course("arm", [2, 1]));
        Refused.Saying("goes with \"compare\"", () => ModelFile.Parse("""{"against": "drug"}"""));
        Refused.Saying("compares no groups", () => Fit(Quiet, Trial.Model).Comparison());
    }

    private static Posterior Fit(SimulatedStudy study, Model model = null) =>
        SimulatedStudy.Fit(model ?? Comparing, study.Run(1).Counts);
}
