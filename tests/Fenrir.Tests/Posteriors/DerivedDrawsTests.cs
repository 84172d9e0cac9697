namespace Fenrir.Tests;

/// <summary>A derived quantity is its function of each joint draw.</summary>
public class DerivedDrawsTests
{
    private const int Row = 5;
    private const int Draw = 17;

    private static readonly Posterior Fit = Data.Known.Sample(
        Data.Small(),
        new SampleOptions { Draws = 200, Warmup = 50 }
    );
    private static readonly Draws Shares = Fit.Proportions();

    [Fact]
    public void The_ready_ones_match_their_formulas()
    {
        double[] p = [.. Enumerable.Range(0, 4).Select(d => Shares.Row(Row)[Draw, d])];
        double balance = (0.5 * Math.Log(p[0] * p[1])) - Math.Log(p[3]);
        Expect.Close(p[0] / p[2], ValueOf(Shares.Ratio("c1", "c3")), 1e-12);
        Expect.Close(p[1] + p[3], ValueOf(Shares.Sum("c2", "c4")), 1e-12);
        Expect.Close(p[2], ValueOf(Shares.Select("c3", "c1")), 0);
        Expect.Close(-p.Sum(share => share * Math.Log(share)), ValueOf(Shares.Shannon()), 1e-12);
        Expect.Close(balance, ValueOf(Shares.Balance(["c1", "c2"], ["c4"])), 1e-12);
        Expect.Close(balance, ValueOf(Fit.Signal().Balance(["c1", "c2"], ["c4"])), 1e-12);

        static double ValueOf(Draws draws) => draws.Row(Row)[Draw, 0];
    }

    [Fact]
    public void It_has_the_diagnostics_of_its_own_draws()
    {
        Estimate share = Shares.Summarize()[Row, 0];
        Estimate logged = Shares.Map("log", p => Math.Log(p[0])).Summarize()[Row, 0];

        // The ESS depends on ranks alone.
        Expect.Close(share.Ess, logged.Ess, 1e-3);
        Expect.Close(Math.Log(share.Median), logged.Median, 1e-3);
        Assert.Equal((share.Time, "log"), (logged.Time, logged.Name));
    }

    [Fact]
    public void Mistakes_are_refused_by_name()
    {
        Refused.Saying("'odd' is NaN in draw 1 in series '1' at 1", () => Shares.Map("odd", _ => double.NaN).Row(0));
        Refused.Saying("'odd' is NaN", () => Shares.Map("odd", _ => double.NaN).Summarize());
        Refused.Saying("1 number for 2 names", () => Shares.MapMany(["a", "b"], _ => [1]).Row(0));
        Refused.Saying("is for proportions", () => Fit.Signal().Shannon());
        Refused.Saying("add up to 1", () => Fit.Signal().Map("h", Diversity.Shannon).Row(0));
        Refused.Saying("CLR or ALR", () => Fit.Signal(Coordinates.Ilr).Balance(["c1"], ["c2"]));
        Refused.Saying("c9", () => Shares.Sum("c1", "c9"));
    }
}
