using Fenrir.IO;
using MathNet.Numerics.Distributions;

namespace Fenrir.Cli.Tests;

/// <summary>What the default model makes of a table, and how it is compared with others.</summary>
public class DefaultModelTests : ToolFixture
{
    private const string Brief = "--draws 64 --warmup 60";
    private const string Level = """{ "components": [{ "kind": "level" }] }""";
    private const string Rising = "~/rising.csv --time t";
    private const string NextRow = "t,old,mid,new\n36,300,180,520\n";

    /// <summary>Against `old`, `new` grows by 0.1 a step, and `mid` has a cycle of 6 steps.</summary>
    public DefaultModelTests()
    {
        Folder.Write("level.json", Level);
        Write("rising.csv", t => [0, -0.5, -3 + (0.1 * t)]);
        Write("both.csv", t => [0, -0.5 + (0.6 * double.CosPi(t / 3.0)), -3 + (0.1 * t)]);
        Write("steady.csv", _ => [0, -0.5, -1]);
    }

    [Fact]
    public void A_clear_slope_is_added_and_told_of_and_gives_growth()
    {
        const string Note = "The table clearly shows a slope, so the default model has one.";

        (int code, string printed, string errors) = Run(
            $"fit {Rising} {Quick} --reference old --growth-per 10 --out ~/fit"
        );

        Assert.Equal(0, code);
        Assert.Contains($"note: {Note} [term-added]", errors);
        Assert.Contains("Growth per 10", printed);
        Assert.All(["run.json", "report.html"], file => Assert.Contains(Note, File.ReadAllText(Folder[$"fit/{file}"])));
        Assert.Contains("Growth", File.ReadAllText(Folder["fit/report.html"]));

        string[] last = Lines("fit/growth.csv")[^1].Split(',');
        Assert.Equal(["35", "new", "10"], [last[1], last[2], last[^1]]);
        Assert.InRange(1, Number(last[5]), Number(last[7]));
        Assert.True(Number(last[5]) > 0);

        // The share is 50.6% at the last sample, and would be 62.8% five steps on.
        Succeed("forecast ~/fit --steps 5");
        Assert.InRange(Number(Lines("fit/forecast.csv")[^1].Split(',')[3]), 0.58, 0.67);
    }

    [Theory]
    [InlineData("", false)]
    [InlineData(" --growth-per 10", true)]
    public void A_steady_table_gains_no_term_and_says_so_if_growth_was_asked_for(string flags, bool isTold)
    {
        (int code, string printed, string errors) = Run(
            $"fit ~/steady.csv --time t {Brief} --no-report --out ~/fit{flags}"
        );

        Assert.Equal(0, code);
        Assert.DoesNotContain("[term-added]", errors);
        Assert.Equal(isTold, errors.Contains("shows no clear slope, so there is no growth"));
        Assert.DoesNotContain("Growth", printed);
        Assert.False(File.Exists(Folder["fit/growth.csv"]));
    }

    [Theory]
    [InlineData("--covariance full")]
    [InlineData("--method bootstrap")]
    public void The_papers_model_looks_for_no_slope_and_so_refuses_growth(string flags) =>
        Assert.Contains("needs a model with a drift", Run($"fit {Rising} {flags} --growth-per 10 --out ~/fit").Errors);

    [Fact]
    public void Chains_with_added_terms_are_saved_and_merge_into_one_run()
    {
        const string Fit = "fit ~/both.csv --time t --warmup 60";
        Succeed($"{Fit} --draws 64 --chains 2 --no-report --out ~/whole");
        Succeed($"{Fit} --draws 32 --chains 1 --no-tables --out ~/one");
        Succeed($"{Fit} --draws 32 --chains 1 --first-chain 2 --no-tables --out ~/two");

        string errors = Run("merge ~/one ~/two --no-report --out ~/merged").Errors;

        Assert.Single(errors.Split('\n'), line => line.Contains("a slope and a season with a period of 6,"));
        Assert.All(["states.csv", "components.csv", "growth.csv", "parameters.csv"], file =>
            Assert.Equal(Lines($"whole/{file}"), Lines($"merged/{file}"))
        );
        Assert.Equal(Succeed("track ~/whole", NextRow), Succeed("track ~/merged", NextRow));

        // `mid` peaks at 36, and has its trough at 39.
        using Posterior saved = FitFile.Open(Folder["merged"]);
        Summary ahead = saved.Forecast(4).Proportions().Summarize();
        Assert.True(ahead.At("mid", 36).Lower > 2 * ahead.At("mid", 39).Upper);
    }

    [Theory]
    [InlineData(null, true)]
    [InlineData("{}", true)]
    [InlineData(Level, false)]
    public void The_tool_and_the_library_give_one_answer(string? modelText, bool gainsTerms)
    {
        Folder.Write("model.json", modelText ?? "");
        string flag = modelText is null ? "" : " --model ~/model.json";
        Succeed($"fit ~/both.csv --time t {Brief} --no-report --out ~/fit{flag}");

        Model model = modelText is null ? Model.Default : ModelFile.Read(Folder["model.json"]);
        using Posterior fit = model.Sample(
            CountFile.Read(Folder["both.csv"], "t"),
            new SampleOptions { Draws = 64, Warmup = 60 }
        );
        ResultFile.WriteSummary(fit.Proportions().Summarize(), Folder["library.csv"]);

        Assert.Equal(Lines("fit/composition.csv"), Lines("library.csv"));
        Assert.Equal(gainsTerms, fit.StateNames.Contains("slope"));
        Assert.Equal("factors", RunRecord("fit").GetProperty("covariance").GetString());
    }

    [Fact]
    public void One_run_compares_models_of_both_families()
    {
        string score = $"score ~/both.csv --time t {Brief} --fits 1";

        (int code, string table, string errors) = Run(
            $"{score} --model default --model ~/level.json --covariance factors --covariance full"
        );

        Assert.Equal(0, code);
        string[] lines = table.TrimEnd().Split('\n');
        Assert.Matches("^18 forecasts +log score +from the best +standard error +90% coverage$", lines[0]);
        Assert.StartsWith("default --covariance factors ", lines[1]);
        Assert.All(lines[2..5], line => Assert.Matches(@"--covariance \w+ +-\d+\.\d\d +-\d+\.\d\d +\d\.\d\d ", line));
        Assert.Equal("'default --covariance factors' clearly forecasts best.", lines[^1]);
        Assert.Contains("note: default --covariance factors: The table clearly shows", errors);

        // A model scores the same alone.
        string own = lines[1].Split(' ', StringSplitOptions.RemoveEmptyEntries)[3];
        Assert.Matches($@"\nmodel +{own} ", Succeed(score));
    }

    [Fact]
    public void Models_that_forecast_alike_are_not_told_apart() =>
        Assert.Contains(
            "These forecasts cannot tell",
            Succeed($"score ~/steady.csv --time t {Brief} --fits 1 --model default --model ~/level.json")
        );

    [Fact]
    public void A_tracker_passes_over_a_wild_sample_and_follows_a_jump_from_its_saved_state()
    {
        // The share of `old` has been 50.6%.
        const string Usual = "506,307,187";
        const string Swapped = "100,307,593";
        string[] rows = [$"36,{Usual}", $"37,{Swapped}", $"38,{Usual}", $"39,{Swapped}", $"40,{Swapped}"];
        Succeed($"fit ~/steady.csv --time t {Quick} --no-report --out ~/fit");

        string[][] tracked = [.. rows.SelectMany(row => Track(" --state ~/state", row))];

        Assert.Equal(Track("", rows), tracked);
        Assert.InRange(Number(tracked[1][3]), 0, 0.001);
        Assert.All(tracked[..3], row => Assert.InRange(Number(row[6]), 0.47, 0.54));
        Assert.All(tracked[..3], row => Assert.Equal("false", row[^1]));
        Assert.InRange(Number(tracked[4][6]), 0.08, 0.13);

        string[][] Track(string flags, params string[] sent) =>
            [
                .. Succeed($"track ~/fit{flags}", $"t,old,mid,new\n{string.Join('\n', sent)}\n")
                    .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                    .Skip(1)
                    .Select(line => line.Split(',')),
            ];
    }

    [Fact]
    public void A_fitted_model_that_must_be_the_papers_is_told_the_upgrade_which_works()
    {
        CountTable counts = CountFile.Read(Folder["steady.csv"], "t");
        var brief = new SampleOptions { Draws = 64, Warmup = 60 };
        using Posterior usual = Model.Default.Sample(counts, brief);
        using Posterior full = Model.Default.WithFullCovariance().Sample(counts, brief);
        Func<Model, object>[] uses =
        [
            model => model.Density(counts),
            model => model.Track(counts.Categories),
            model => model.Bootstrap(counts, new BootstrapOptions { Draws = 16 }),
        ];

        Assert.All(uses, use =>
        {
            Assert.Contains(
                "model.WithFullCovariance().Sample(counts).FittedModel()",
                Assert.Throws<InputException>(() => use(usual.FittedModel())).Message
            );
            Assert.NotNull(use(full.FittedModel()));
        });
        Assert.Equal(36, usual.FittedModel().SimulateLike(counts).Counts.Rows.Length);
    }

    /// <summary>Writes 36 samples of 1,000 counts.</summary>
    private void Write(string file, Func<int, double[]> logits)
    {
        var random = new Random(1);
        IEnumerable<string> rows =
            from t in Enumerable.Range(0, 36)
            let weights = Array.ConvertAll(logits(t), Math.Exp)
            select $"{t},{string.Join(',', Multinomial.Sample(random, weights, 1000))}";
        File.WriteAllLines(Folder[file], rows.Prepend("t,old,mid,new"));
    }
}
