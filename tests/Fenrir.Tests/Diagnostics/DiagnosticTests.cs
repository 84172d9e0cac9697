using System.Text.Json;
using FsCheck;
using MathNet.Numerics.Statistics;

namespace Fenrir.Tests;

public class DiagnosticTests
{
    [Fact]
    public void They_equal_those_of_the_posterior_package()
    {
        JsonElement[] cases =
        [
            .. JsonSerializer
                .Deserialize<JsonElement>(File.ReadAllText(Repository.Fixture("posterior-diagnostics.json")))
                .GetProperty("cases")
                .EnumerateArray(),
        ];
        Assert.Equal(9, cases.Length);
        Assert.All(cases, expected =>
        {
            double[] draws = expected.GetProperty("draws").Deserialize<double[]>()!;
            Statistics ours = new CellSummarizer(
                new DrawShape(draws.Length, expected.GetProperty("chains").GetInt32(), Independent: false, 1)
            ).Summarize(draws);
            Expect.Close(
                [
                    .. new[] { "rhat", "bulk", "tail", "mcse", "sd" }.Select(key =>
                        expected.GetProperty(key).GetDouble()
                    ),
                    .. expected.GetProperty("quantiles").Deserialize<double[]>()!,
                ],
                [ours.Rhat, ours.Ess, ours.TailEss, ours.MonteCarloError, ours.Sd, ours.Lower, ours.Median, ours.Upper],
                1e-8,
                expected.GetProperty("name").GetString()!
            );
        });
    }

    [SeededProperty(MaxTest = 400)]
    public void Both_routes_to_the_quantiles_equal_a_plain_sort(DoNotSize<uint> seed, bool independent)
    {
        var random = new Random((int)seed.Item);
        Func<double, double> shape = random.GetItems<Func<double, double>>(
            [
                u => u - 0.5,
                u => Math.Exp(-200 * u),
                u => Math.Tan(Math.PI * u),
                u => Math.Floor(4 * u),
                u => u < 0.01 ? -1e9 : 5 + (1e-9 * u),
                u => u < 0.97 ? 0 : u,
            ],
            1
        )[0];
        double[] draws =
        [
            .. Enumerable
                .Range(0, random.Next(independent ? 1 : 8, random.Next(9, 3000)))
                .Select(_ => shape(random.NextDouble())),
        ];
        Statistics ours = new CellSummarizer(new DrawShape(draws.Length, 1, independent, 1)).Summarize(draws);
        foreach (
            (double share, double actual) in new[] { (0.025, ours.Lower), (0.5, ours.Median), (0.975, ours.Upper) }
        )
        {
            double expected = draws.QuantileCustom(share, QuantileDefinition.R7);
            Assert.True(
                Math.Abs(expected - actual) <= 1e-9 * Math.Abs(expected),
                $"{share}: {expected} against {actual}"
            );
        }
    }

    [SeededProperty(MaxTest = 300)]
    public void Ties_and_odd_lengths_do_not_make_R_hat_depend_on_the_sign(DoNotSize<uint> seed)
    {
        var random = new Random((int)seed.Item);
        var shape = new DrawShape(3 * random.Next(8, 40), 3, Independent: false, 1);
        double[] draws =
        [
            .. Enumerable.Range(0, shape.Count).Select(i => (double)random.Next(-3 - (i / 20), 4 + (i / 20))),
        ];
        Expect.Close(
            new CellSummarizer(shape).Summarize(draws).Rhat,
            new CellSummarizer(shape).Summarize([.. draws.Select(x => -x)]).Rhat,
            1e-12
        );
    }

    [Fact]
    public void A_short_fit_says_which_categories_are_at_fault_and_what_to_do()
    {
        FitDiagnostics result = Model
            .Default.Sample(Data.Small(depth: 5), new SampleOptions { Draws = 40, Warmup = 10 })
            .Diagnose();
        Assert.False(result.Converged);
        Assert.Contains($"'{result.SlowCategories[0]}'", result.Warnings[0]);
        Assert.Contains("Draws = ", result.Warnings[0]);
    }

    [Fact]
    public void A_sound_fit_has_no_warning()
    {
        FitDiagnostics result = Model.Default.Sample(Data.Small(steps: 80, depth: 5000)).Diagnose();
        Assert.True(result.Converged);
        Assert.Empty(result.Warnings);
    }

    [Theory]
    [InlineData(10, true)]
    [InlineData(100_000, false)]
    public void The_bootstrap_warns_of_shallow_counts(long depth, bool warns) =>
        Assert.Equal(
            warns,
            Data.Known.Bootstrap(Data.Small(depth: depth), new BootstrapOptions { Draws = 10 })
                .Diagnose()
                .Warnings.Any(warning => warning.Contains("exact"))
        );

    [Theory]
    [InlineData(-5, 2, true)]
    [InlineData(100, 2, true)]
    [InlineData(10, 3, true)]
    [InlineData(10, 2, false)]
    public void A_component_that_the_samples_cannot_show_draws_a_warning(int shift, int harmonics, bool warns)
    {
        Model model = Model
            .Of(Component.Level(0.1), Component.LevelShift(shift), Component.Season(4, harmonics, 0))
            .WithCovariancePrior(CovariancePrior.Identity(1));
        Assert.Equal(
            warns,
            !model
                .Bootstrap(Data.Small(depth: 1_000_000), new BootstrapOptions { Draws = 1 })
                .Diagnose()
                .Warnings.IsEmpty
        );
    }

    [Fact]
    public void An_optimiser_stopped_at_its_limit_gives_a_usable_fit_that_says_so()
    {
        Posterior fit = Data.Known.Bootstrap(
            Data.Small(depth: 30),
            new BootstrapOptions { MaxEvaluations = 2, Draws = 50 }
        );
        Assert.Equal(ModeStatus.EvaluationLimit, fit.Mode!.Value.Status);
        Assert.False(fit.Diagnose().Converged);
        Assert.Contains("MaxEvaluations", fit.Diagnose().Warnings[0]);
        Assert.All(fit.Forecast(2).Proportions().All(), share => Assert.InRange(share, 0, 1));
    }
}
