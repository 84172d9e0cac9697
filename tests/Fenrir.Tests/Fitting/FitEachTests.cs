namespace Fenrir.Tests;

/// <summary>Many fits in one call.</summary>
public class FitEachTests
{
    private static readonly SampleOptions Short = new()
    {
        Draws = 32,
        Warmup = 10,
        Threads = 2,
    };

    [Fact]
    public void A_group_equals_its_fit_alone_with_the_common_step()
    {
        CountGroup[] groups = [Group("slow", 4, gap: 7), Group("quick", 9, gap: 2)];

        var results = Model.Default.FitEach(groups, (name, fit) => (name, Means(fit)), Short);

        foreach ((CountGroup group, var result) in groups.Zip(results))
        {
            using Posterior alone = Model.Default.WithStep(2).Sample(group.Counts, Short);
            Assert.Equal(group.Name, result.Value.name);
            Assert.Equal(Means(alone), result.Value.Item2);
        }
    }

    [Fact]
    public void A_refusal_stays_with_its_group()
    {
        CountTable dated = CountTable.FromRows(["a", "b"], [CountRow.Of<long>("2024-01-01", [3, 4])]);
        CountGroup[] groups = [new("dated", dated), Group("sound", 5, gap: 1), Group("asked amiss", 5, gap: 1)];

        var results = Model.Default.FitEach(
            groups,
            (name, fit) => fit.Proportions().Select(name == "sound" ? "a" : "z").Summarize(),
            Short
        );

        Assert.Equal([false, true, false], results.Select(result => result.Succeeded));
        Assert.Contains("'z'", Assert.Throws<InvalidOperationException>(() => results[2].Value).Message);
        Assert.Throws<InputException>(() => Model.Default.FitEach([groups[1], groups[1]], (_, _) => 0));
    }

    [Fact]
    public void No_fit_outlives_its_turn()
    {
        List<WeakReference> fits = [];
        int mostAlive = 0;
        var alone = new SampleOptions
        {
            Draws = 32,
            Warmup = 10,
            Threads = 1,
        };

        var results = Model.Default.FitEach(Enumerable.Range(0, 4).Select(i => Group($"{i}", 4, gap: 1)), Count, alone);

        Assert.Equal(4, fits.Count);
        Assert.Equal(1, mostAlive);
        Assert.Matches(
            @"with <Draws \d+>",
            results[0].Messages[0].In((setting, value) => $"<{setting} {value}>").Remedy
        );

        int Count(string name, Posterior fit)
        {
            fits.Add(new(fit.Fit));
            GC.Collect();
            return mostAlive = Math.Max(mostAlive, fits.Count(earlier => earlier.IsAlive));
        }
    }

    [Fact]
    public void Groups_of_a_covariate_no_longer_have_it()
    {
        CountTable counts = Group("", 6, gap: 1)
            .Counts.WithLabel("site", row => row.Occasion.Time.Value < 2 ? "s10" : "s2")
            .WithCovariate("dose", row => row.Occasion.Time.Value);

        var groups = counts.GroupByCovariate("site");

        Assert.Equal([("s2", 4), ("s10", 2)], groups.Select(group => (group.Name, group.Counts.Rows.Length)));
        Assert.Equal("dose", Assert.Single(groups[0].Counts.Rows[0].Occasion.Covariates.Names));
    }

    private static double[] Means(Posterior fit) =>
        [.. fit.Proportions().Summarize().Estimates().Select(own => own.Mean)];

    private static CountGroup Group(string name, int samples, int gap) =>
        new(
            name,
            CountTable.FromRows(
                ["a", "b"],
                Enumerable.Range(0, samples).Select(i => CountRow.Of<long>(i * gap, [20 + (i * 7 % 11), 30]))
            )
        );
}
