using System.Globalization;
using Xunit.Abstractions;

namespace Fenrir.Tests;

/// <summary>
/// What the ready trial model says of fixed truths, over many trials. FENRIR_WIDE_TRIALS sets the number of those with
/// 200 categories for a longer run.
/// </summary>
public class TrialStudy(ITestOutputHelper output)
{
    private const double FalseSignRate = 0.05;

    private static readonly int WideTrials = int.Parse(
        Environment.GetEnvironmentVariable("FENRIR_WIDE_TRIALS") ?? "3",
        CultureInfo.InvariantCulture
    );

    [SkippableTheory]
    [InlineData(0)]
    [InlineData(1.5)]
    public void Intervals_of_the_arms_effect_cover(double effect)
    {
        LongStudy.SkipUnlessWanted();
        const int Trials = 200;
        double[] effects = [effect, 0, 0, 0];
        bool[] covered = [.. Enumerable.Range(0, Trials).AsParallel().SelectMany(Covers)];
        double coverage = covered.ShareWhere(holds => holds);
        output.WriteLine($"effect {effect}: {coverage:P1} of {covered.Length} intervals");
        Assert.InRange(coverage, 0.92, 0.98);

        IEnumerable<bool> Covers(int seed)
        {
            Effect arm = Fit(Trial.Simulate(effects, depth: 3000, seed), draws: 400, seed)
                .Effects(Coordinates.Alr)
                .Single();
            return arm
                .Draws.Summarize()
                .Estimates()
                .Zip(effects, (cell, truth) => cell.Lower <= truth && truth <= cell.Upper);
        }
    }

    /// <summary>A listed category counts as wrong if it has the other sign, or did not change at all.</summary>
    [SkippableTheory]
    [InlineData(10)]
    [InlineData(20)]
    public void The_false_sign_rate_holds_where_20_of_200_change(int rising)
    {
        LongStudy.SkipUnlessWanted();
        const int Changing = 20;
        const double Size = 1.5;
        double[] effects =
        [
            .. Enumerable
                .Range(0, 200)
                .Select(d =>
                    d < rising ? Size
                    : d < Changing ? -Size
                    : 0
                ),
        ];
        bool[][] lists = [.. Enumerable.Range(0, WideTrials).AsParallel().Select(AreRight)];
        int listed = lists.Sum(list => list.Length);
        int wrong = lists.Sum(list => list.Count(right => !right));
        double rate = lists.Average(list => list.Length == 0 ? 0 : list.ShareWhere(right => !right));
        output.WriteLine($"{rising} rise: {wrong} of {listed} are wrong in {WideTrials} trials, {rate:P1} on average");

        // So many would be wrong in one run in a thousand, at the stated rate.
        int most = Enumerable
            .Range(0, listed + 1)
            .First(count => MathNet.Numerics.Distributions.Binomial.CDF(FalseSignRate, listed, count) > 0.999);
        Assert.InRange(wrong, 0, most);

        // An empty list would hold any rate, so it must also find most of the changes.
        Assert.InRange(listed - wrong, 0.5 * Changing * WideTrials, Changing * WideTrials);

        bool[] AreRight(int seed)
        {
            // The list turns on tails of one in a few hundred, which fewer draws cannot show.
            Posterior fit = Fit(Trial.Simulate(effects, depth: 50_000, seed), draws: 1000, seed);
            IEnumerable<Estimate> changes = fit.Effects()
                .Single()
                .Changes(FalseSignRate)
                .Select(change => change.Estimate);
            return [.. changes.Select(change => change.Mean * effects[fit.Categories.IndexOf(change.Name)] > 0)];
        }
    }

    private static Posterior Fit(CountTable counts, int draws, int seed) =>
        Trial.Model.Sample(
            counts,
            new SampleOptions
            {
                Draws = draws,
                Warmup = 100,
                Chains = 1,
                Threads = 1,
                Seed = seed,
            }
        );
}
