using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Xunit.Abstractions;

namespace Fenrir.Tests;

/// <summary>Subjects who each respond in their own way, over many simulated studies, beside a paired t test.</summary>
public class ResponseStudy(ITestOutputHelper output)
{
    /// <summary>The two effects cancel, so the other categories have none in CLR either.</summary>
    private static readonly SimulatedStudy Responding = new()
    {
        Subjects = 10,
        Visits = 12,
        Categories = 6,
        CurveSd = 0,
        WanderSd = 0.05,
        NoiseSd = 0.2,
        ResponseSd = _ => 0.5,
        Effect = (_, category, _) =>
            category switch
            {
                0 => 0.45,
                1 => -0.45,
                _ => 0,
            },
    };

    [Theory]
    [InlineData(true, true)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(false, false)]
    public void Null_intervals_keep_their_rate_and_real_effects_are_found(bool crossesOver, bool compares)
    {
        SimulatedStudy study = Responding with
        {
            Arm = crossesOver ? SimulatedStudy.CrossOver(3) : SimulatedStudy.From(6),
        };
        RequireRateAndPower(study, compares ? Model.Default.Comparing("arm") : Trial.Model);
    }

    /// <summary>It starts at 0, and has the same mean over the six visits.</summary>
    [Fact]
    public void So_is_an_effect_that_builds_up_under_a_constant_model() =>
        RequireRateAndPower(
            Responding with
            {
                Arm = SimulatedStudy.From(6),
                Effect = (label, category, since) => Responding.Effect(label, category, since) * since / 2.5,
            },
            Trial.Model
        );

    /// <summary>
    /// The other categories' variances say that nobody responds, and must not narrow this one's interval.
    /// </summary>
    [SkippableTheory]
    [InlineData(1)]
    [InlineData(0.4)]
    public void A_category_that_alone_has_responses_keeps_its_rate(double responseSd)
    {
        LongStudy.SkipUnlessWanted();
        SimulatedStudy study = Responding with
        {
            Visits = 8,
            Categories = 16,
            Arm = SimulatedStudy.From(4),
            ResponseSd = category => category == 0 ? responseSd : 0,
            Effect = (_, _, _) => 0,
        };
        RequireRate([.. SimulatedStudy.Seeds(150).Select(seed => Judge(study, Trial.Model, seed)[0])], isFew: true);
    }

    private void RequireRateAndPower(SimulatedStudy study, Model model)
    {
        Verdict[][] tables =
        [
            .. SimulatedStudy.Seeds(LongStudy.IsWanted ? 80 : 5).Select(seed => Judge(study, model, seed)),
        ];
        Verdict[] real = [.. tables.SelectMany(table => table[..2])];
        RequireRate([.. tables.SelectMany(table => table[2..])]);

        // McNemar's test, of whether the t test finds more.
        int gained = real.Count(verdict => verdict.ByModel && !verdict.ByTest);
        int lost = real.Count(verdict => verdict.ByTest && !verdict.ByModel);
        output.WriteLine(Tally("real effects are found", real));
        Assert.InRange(Binomial.CDF(0.5, gained + lost, gained), 0.025, 1);
    }

    private static Verdict[] Judge(SimulatedStudy study, Model model, int seed)
    {
        CountTable counts = study.Run(seed).Counts;
        using Posterior fit = SimulatedStudy.Fit(model, counts, seed);
        return
        [
            .. fit.Effect("arm.drug")
                .Draws.Summarize()
                .Estimates()
                .Select((cell, category) => new Verdict(cell.Lower > 0 || cell.Upper < 0, Rejects(counts, category))),
        ];
    }

    private static string Tally(string what, Verdict[] all) =>
        $"{all.Count(one => one.ByModel)} of {all.Length} {what}, and {all.Count(one => one.ByTest)} by a t test";

    private static bool Rejects(CountTable counts, int category)
    {
        double Centred(CountRow row) =>
            Math.Log(row.Counts[category] + 0.5) - row.Counts.Average(count => Math.Log(count + 0.5));
        double[] responses =
        [
            .. from subject in counts.Rows.GroupBy(row => row.Occasion.Series)
            let byArm = subject.ToLookup(row => row.Occasion.Covariates["arm"], Centred)
            select byArm[SimulatedStudy.Drug].Average() - byArm[SimulatedStudy.Control].Average(),
        ];
        double t = responses.Mean() / responses.StandardDeviation() * Math.Sqrt(responses.Length);
        return Math.Abs(t) > StudentT.InvCDF(0, 1, responses.Length - 1, 0.975);
    }

    /// <summary>
    /// At most 8% may miss 0. Among few intervals, as many may as would at that rate in one run of a hundred.
    /// </summary>
    private void RequireRate(Verdict[] nulls, bool isFew = false)
    {
        int missed = nulls.Count(verdict => verdict.ByModel);
        output.WriteLine(Tally("null intervals miss 0", nulls));
        int most =
            LongStudy.IsWanted && !isFew
                ? (int)(0.08 * nulls.Length)
                : Enumerable.Range(0, nulls.Length).First(count => Binomial.CDF(0.08, nulls.Length, count) > 0.99);
        Assert.InRange(missed, 0, most);
    }

    /// <summary>Whether each says that a category has an effect.</summary>
    private sealed record Verdict(bool ByModel, bool ByTest);
}
