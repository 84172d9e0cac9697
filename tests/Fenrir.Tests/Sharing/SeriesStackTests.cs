using Fenrir.Kernels;

namespace Fenrir.Tests;

public class SeriesStackTests
{
    private const int Width = 3;

    /// <summary>The belief's states are z₀ to z₃, y₀, y₁, and an earlier value of z₁.</summary>
    private const int States = 7;

    private static readonly int[] Given = [0, 1, 2, 3];
    private static readonly int[] Dependent = [4, 5];

    [Fact]
    public void States_that_were_kept_apart_come_back_as_they_were()
    {
        StateBelief joint = RandomBelief();
        // A given state may add nothing to the others.
        joint.CopyState(0, 2);
        double[] before = MomentsOf(joint);

        var apart = new DependentStates(joint, Given, Dependent, Scratch());
        Array.ForEach(Dependent, joint.Clear);
        apart.WriteTo(joint, Dependent[0]);

        Expect.Close(before, MomentsOf(joint), 1e-9);
    }

    [Fact]
    public void States_that_are_apart_follow_a_move_of_those_that_they_depend_on()
    {
        const int Moved = 1;
        const int Earlier = 6;
        StateBelief joint = RandomBelief();
        var apart = new DependentStates(joint, Given, Dependent, Scratch());

        // A random step, whose mean is not 0.
        joint.CopyState(Moved, Earlier);
        Elementwise.Shift(0.3, joint.Mean(Moved), joint.Mean(Moved));
        Elementwise.Shift(0.7, joint.Own(Moved, Moved), joint.Own(Moved, Moved));
        double[] exact = MomentsOf(joint);

        apart.Substitute([Moved], new(joint, Given, [Earlier], Scratch()), new Matrix(Dependent.Length + 1, Width));
        Array.ForEach(Dependent, joint.Clear);
        apart.WriteTo(joint, Dependent[0]);

        Expect.Close(exact, MomentsOf(joint), 1e-9);
    }

    /// <summary>
    /// Alone, a series must allow for a whole step of the path, whose variance is 25 times the noise's. Together, one
    /// has just been sampled. That is worth about ln 5 for each of two log-ratios, and half of that is asked.
    /// </summary>
    [Theory]
    [InlineData(Family.Default)]
    [InlineData(Family.Papers)]
    public void Series_that_are_no_anchors_gain_from_a_shared_path_too(Family family)
    {
        const int Series = 48;
        const int Anchors = 16;
        IEnumerable<CountRow> design =
            from series in Enumerable.Range(0, Series)
            from time in Enumerable.Range(1, 8)
            // The best counted series come first in each step, so the others must learn from each other.
            let depth = series < Anchors ? 200_000 : 100_000
            select CountRow.Of(
                time + (series / 12 / 100.0) + (series < Anchors ? 0 : 0.5),
                [depth, 0, 0],
                $"s{series}"
            );
        CountTable counts = Model
            .Of(Component.Level(25, "common").Shared(), Component.Level(0.01))
            .WithStep(1)
            .WithInitialVariance(25)
            .WithCovariancePrior(CovariancePrior.Exchangeable(0.002))
            .SimulateLike(CountTable.FromRows(Data.Names(3), design))
            .Counts;
        var options = new ScoringOptions
        {
            Fits = 1,
            Fit = new SampleOptions
            {
                Draws = 200,
                Warmup = 100,
                Chains = 1,
            },
        };
        double ScoreOfLast(Model model)
        {
            var scores = model.WithStep(1).In(family).ScoreForecasts(counts, options).BySeries();
            return Enumerable.Range(Series - 12, 12).Average(series => scores[$"s{series}"].LogScore);
        }

        double apart = ScoreOfLast(Model.Of(Component.Level()));
        double pooled = ScoreOfLast(Model.Of(Component.Level(name: "common").Shared(), Component.Level()));

        Assert.InRange(pooled, apart + Math.Log(5), 0);
    }

    private static StateBelief Scratch() => new(States, directions: 0, Width);

    private static StateBelief RandomBelief()
    {
        var random = new RandomSource(1);
        var belief = new StateBelief(States, directions: 2, Width);
        for (int round = 0; round < States; round++)
        {
            belief.MakeErrorsOwn();
            Variates.Normal(ref random, belief.Common.Data);
        }

        Variates.Normal(ref random, belief.Means);
        return belief;
    }

    /// <summary>Each category's means and whole covariance of z and y.</summary>
    private static double[] MomentsOf(StateBelief belief)
    {
        int[] places = [.. Given, .. Dependent];
        List<double> moments = [.. places.SelectMany(place => belief.Mean(place).ToArray())];
        foreach ((int first, int second) in places.SelectMany(first => places.Select(second => (first, second))))
        {
            double[] covariance = belief.Own(first, second).ToArray();
            belief.AddCommonCovariance(first, second, 1, covariance);
            moments.AddRange(covariance);
        }

        return [.. moments];
    }
}
