using Microsoft.Extensions.Configuration;

namespace Fenrir.Tests;

/// <summary>A fit that is left to run until it converges either does, or raises an error.</summary>
public class UnconvergedTests
{
    [Fact]
    public void The_error_holds_the_fit_and_a_fixed_run_has_only_its_verdict()
    {
        CountTable counts = Data.Small();
        var error = Assert.Throws<NotConvergedException>(() =>
            Model.Default.Bootstrap(counts, new() { MaxEvaluations = 1 })
        );
        using Posterior fixedRun = Model.Default.Bootstrap(counts, new() { MaxEvaluations = 1, Draws = 100 });

        Assert.Contains("Raise MaxEvaluations", error.Message);
        Assert.False(error.Fit.Diagnose().Converged);
        Assert.Equal(2000, error.Fit.Proportions().Last("c1").Length);
        Assert.False(fixedRun.Diagnose().Converged);
    }

    [Fact]
    public void A_bootstrap_of_shallow_counts_runs_but_has_not_converged()
    {
        FitDiagnostics diagnostics = Model.Default.Bootstrap(Data.Small(depth: 10)).Diagnose();

        Assert.False(diagnostics.Converged);
        Assert.Equal(Codes.BootstrapUnsound.Code, diagnostics.Messages[0].Code);
    }

    [Fact]
    public void Scores_rest_on_fits_that_have_converged() => Assert.True(GoesOn(new ScoringOptions().Fit));

    [Fact]
    public void Options_bound_from_configuration_are_as_in_code()
    {
        IConfiguration configuration = new ConfigurationBuilder().AddInMemoryCollection([new("Threads", "1")]).Build();
        SampleOptions bound = configuration.Get<SampleOptions>();

        Assert.Equivalent(new SampleOptions { Threads = 1 }, bound, strict: true);
        Assert.True(GoesOn(bound));
    }

    private static bool GoesOn(FitOptions options) =>
        new FitPlan(
            Families.EngineFor(Design.Of(Model.Default, Data.Small())),
            options,
            new ResultJudge(ResultView.Usual)
        ).GoesOn;
}
