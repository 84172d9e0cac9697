namespace Fenrir.Tests;

/// <summary>Which fits draw a warning, and what it says.</summary>
public class DiagnosticTests
{
    [Theory]
    [InlineData(Family.Default)]
    [InlineData(Family.Papers)]
    public void A_short_fit_says_what_is_at_fault_and_what_to_do(Family family)
    {
        Posterior fit = Model
            .Default.In(family)
            .Sample(Data.Small(depth: 5), new SampleOptions { Draws = 40, Warmup = 10 });
        FitDiagnostics result = fit.Diagnose();
        Assert.False(result.Converged);
        Assert.Contains("'level.variance'", result.Warnings[0]);
        Assert.Equal(fit.CountedCategories.Order(), result.SlowCategories.Order());
        Assert.Contains("Draws = ", result.Warnings[0]);
    }

    [Theory]
    [InlineData(Family.Default)]
    [InlineData(Family.Papers)]
    public void A_sound_fit_has_no_warning(Family family)
    {
        FitDiagnostics result = Model.Default.In(family).Sample(Data.Small(steps: 80, depth: 5000)).Diagnose();
        Assert.True(result.Converged);
        Assert.Empty(result.Warnings);
    }

    [Theory]
    [InlineData(10, true)]
    [InlineData(100_000, false)]
    public void The_bootstrap_warns_of_shallow_counts(long depth, bool warns)
    {
        Posterior fit = Data.Known.Bootstrap(Data.Small(depth: depth), new BootstrapOptions { Draws = 10 });
        Assert.Equal(warns, fit.Diagnose().Warnings.Any(warning => warning.Contains("exact")));
    }

    [Fact]
    public void An_optimiser_stopped_at_its_limit_gives_a_usable_fit_that_says_so()
    {
        var options = new BootstrapOptions { MaxEvaluations = 2, Draws = 50 };
        Posterior fit = Data.Known.Bootstrap(Data.Small(depth: 30), options);
        Assert.Equal(ModeStatus.EvaluationLimit, fit.Mode!.Value.Status);
        Assert.False(fit.Diagnose().Converged);
        Assert.Contains("MaxEvaluations", fit.Diagnose().Warnings[0]);
        Assert.All(fit.Forecast(2).Proportions().All(), share => Assert.InRange(share, 0, 1));
    }
}
