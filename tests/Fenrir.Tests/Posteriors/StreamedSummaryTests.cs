namespace Fenrir.Tests;

/// <summary>The usual summaries are those of each table, whether or not the draws are ever all held.</summary>
public class StreamedSummaryTests
{
    [Theory]
    [InlineData("level", 1, 1024)]
    [InlineData("level", 3, 0)]
    [InlineData("two components", 2, 1024)]
    [InlineData("shared", 2, 1024)]
    [InlineData("wide", 2, 1024)]
    public void Independent_draws_stream(string kind, int threads, int megabytes)
    {
        using Posterior fit = Bootstrap(kind, draws: 6001, threads, megabytes);
        Coordinates view = kind == "level" ? Coordinates.Clr : Coordinates.AlrAgainst("c2");
        string[] few = kind == "wide" ? ["c1", "c4", "c7"] : null;
        FitSummaries streamed = fit.Summarize(view, few);
        Assert.True(DrawsStatesOnlyNow(fit));
        AssertSame(fit, view, few, streamed);
        AssertSame(fit, view, few, fit.Summarize(view, few));
    }

    [Fact]
    public void Few_draws_and_Markov_draws_are_held()
    {
        using Posterior few = Bootstrap("level", draws: 300);
        using Posterior markov = Data.Known.Sample(
            Data.Small(),
            new SampleOptions { Draws = 2000, DeferStates = true }
        );
        foreach (Posterior fit in new[] { few, markov })
        {
            FitSummaries summaries = fit.Summarize();
            Assert.False(DrawsStatesOnlyNow(fit));
            AssertSame(fit, Coordinates.Clr, null, summaries);
        }
    }

    [Fact]
    public void Draws_with_too_many_ties_to_stream_are_held_instead()
    {
        // Floats near 1 have few values within such a narrow posterior.
        Model pinned = Model
            .Of(Component.Level(1e-18))
            .WithInitialState(Data.Matrix(1, 3, (_, _) => 1), Data.OneByOne(1e-15))
            .WithCovariancePrior(CovariancePrior.Identity(1.0));
        using Posterior fit = pinned.Bootstrap(Data.Small(), new BootstrapOptions { DeferStates = true });
        var stream = new SummaryStream(fit, Coordinates.Alr, [0, 1, 2], new Workers(1));
        Assert.Null(stream.Run(stream.Plan() ?? throw new InvalidOperationException("It would not stream.")));
        FitSummaries summaries = fit.Summarize(Coordinates.Alr);
        Assert.False(DrawsStatesOnlyNow(fit));
        AssertSame(fit, Coordinates.Alr, null, summaries);
    }

    [Fact]
    public void A_stream_can_be_cancelled_and_a_disposed_fit_refuses_one()
    {
        Posterior fit = Bootstrap("level", draws: 2000);
        Assert.ThrowsAny<OperationCanceledException>(() => fit.Summarize(cancellation: new(canceled: true)));
        Assert.Equal(fit.Occasions.Length, fit.Summarize().Proportions.RowCount);
        fit.Dispose();
        Assert.Throws<ObjectDisposedException>(() => fit.Summarize());
    }

    [Fact]
    public void Draws_too_many_to_hold_are_refused_only_when_they_would_be_held()
    {
        var options = new BootstrapOptions { Draws = 1_000_000, DeferStates = true };
        using Posterior fit = Data.Known.Bootstrap(Data.Small(categories: 20, steps: 4000), options);
        Assert.Contains("The draws would take", Assert.Throws<InputException>(() => fit.DrawStates()).Message);
    }

    private static Posterior Bootstrap(string kind, int draws, int threads = 1, int megabytes = 1024)
    {
        Component[] components = kind switch
        {
            "two components" => [Component.Level(0.1), Component.Drift()],
            "shared" => [Component.Level(0.1), Component.Level(0.2, "common").Shared()],
            _ => [Component.Level(0.1)],
        };
        Model model = Model.Of(components).WithInitialVariance(1).WithCovariancePrior(CovariancePrior.Identity(1.0));
        CountTable counts = kind == "wide" ? Data.Small(categories: 30, steps: 4) : Data.Small(steps: 10, series: 2);
        var options = new BootstrapOptions
        {
            Draws = draws,
            Chains = 1,
            Threads = threads,
            MemoryMegabytes = megabytes,
            DeferStates = true,
        };
        return model.Bootstrap(counts, options);
    }

    private static bool DrawsStatesOnlyNow(Posterior fit)
    {
        var heard = new Listener();
        fit.DrawStates(heard);
        return heard.Anything;
    }

    private static void AssertSame(Posterior fit, Coordinates view, string[] few, FitSummaries found)
    {
        using CovarianceDraws covariance = fit.Covariance(view, few);
        IEnumerable<string> components = fit.ComponentNames.Length > 1 ? fit.ComponentNames : [];
        Draws[] tables =
        [
            fit.Proportions(),
            covariance.Entries,
            covariance.Correlations,
            .. fit.StateNames.Select(name => fit.States(name, view)),
            .. components.Select(name => fit.Contribution(name, view)),
        ];
        Summary[] summaries =
        [
            found.Proportions,
            found.Covariance,
            found.Correlations,
            .. found.States,
            .. found.Contributions,
        ];
        Assert.Equal(tables.Length, summaries.Length);
        foreach ((Draws table, Summary summary) in tables.Zip(summaries))
        {
            Assert.Equal<string>(table.Columns, summary.Columns);
            Assert.Equal<Occasion>(table.Occasions, summary.Occasions);
            Expect.Close(Numbers(table.Summarize()), Numbers(summary), 1e-12);
        }

        static double[] Numbers(Summary summary) =>
            [.. summary.Estimates().SelectMany(e => new[] { e.Mean, e.Sd, e.Lower, e.Median, e.Upper, e.Rhat })];
    }

    private sealed class Listener : IProgress<FitProgress>
    {
        public bool Anything { get; private set; }

        public void Report(FitProgress value) => Anything = true;
    }
}
