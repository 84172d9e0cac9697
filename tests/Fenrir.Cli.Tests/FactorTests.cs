using System.Text.Json;

namespace Fenrir.Cli.Tests;

public class FactorTests : ToolFixture
{
    private const string Brief = "--draws 64 --warmup 60";

    private static readonly string Trial =
        $"{Fixture("arms-effect")} --time day --series subject "
        + $"--model {OneWord(Repository.File("samples/models/trial.json"))}";

    [Fact]
    public void A_wild_sample_is_named_and_does_not_bend_the_fit()
    {
        string printed = Succeed($"fit {Fixture("wild-last")} --time t --out ~/fit");
        string[] residuals = Lines("fit/residuals.csv");

        Assert.Equal("series,time,depth,noise,jump,unusual", residuals[0]);
        Assert.StartsWith(
            "1,30,5000,",
            Assert.Single(residuals, line => line.EndsWith(",true", StringComparison.Ordinal))
        );
        Assert.Equal(29, residuals.Count(line => line.EndsWith(",false", StringComparison.Ordinal)));
        Assert.Matches(@"Unusual .*: 30\.", printed);
        Assert.Matches(@"Unusual .*: 30\.", File.ReadAllText(Folder["fit/report.html"]));
        Assert.InRange(Median("fit/composition.csv", "1,29,a,"), 0.33, 0.38);
        Assert.Equal("factors", RunRecord("fit").GetProperty("covariance").GetString());
        Assert.Equal(0, RunRecord("fit").GetProperty("factors").GetInt32());
        Assert.Contains(Lines("fit/parameters.csv"), line =>
            line.StartsWith("covariance.scale,", StringComparison.Ordinal)
        );
        Assert.Equal(1 + 10, Lines("fit/covariance.csv").Length);

        // The residuals are no part of a fit of the paper's model.
        Succeed($"fit {Fixture("smooth")} --time t --covariance full {Brief} --no-report --out ~/fit");
        Assert.False(File.Exists(Folder["fit/residuals.csv"]));
        Assert.Equal("full", RunRecord("fit").GetProperty("covariance").GetString());
    }

    [Fact]
    public void A_sound_table_has_no_unusual_sample() =>
        Assert.DoesNotContain(
            "Unusual",
            Succeed($"fit {Fixture("smooth")} --time t --factors 0 {Quick} --no-report --out ~/fit")
        );

    [Fact]
    public void Every_later_command_works_on_its_fit()
    {
        Succeed($"fit {Trial} {Quick} --reference c --no-report --every-step --out ~/fit");
        Assert.Matches(@"^,arm\.drug,a,1\.\d", Lines("fit/effects.csv")[1]);
        Assert.StartsWith(",arm.drug,a,", Assert.Single(Lines("fit/changes.csv")[1..]));

        Succeed("contrast ~/fit --group arm=drug --against arm=ctl --at 2.5 --reference c");
        Assert.InRange(Number(Lines("fit/contrast.csv")[1].Split(',')[3]), 1.1, 1.7);
        Folder.Write("new.csv", "subject,day,arm\nnew,9,drug\n");
        Succeed("forecast ~/fit --at ~/new.csv --depth 100");
        Assert.InRange(Number(Lines("fit/forecast.csv")[1].Split(',')[3]), 0.5, 0.8);
        Assert.Contains("diversity", Succeed("check ~/fit"));
        foreach (string what in new[] { "states", "composition", "log-ratios", "covariance" })
        {
            Succeed($"export ~/fit --what {what} --out ~/{what}.csv");
            Assert.Equal(1 + 200, Lines($"{what}.csv").Length);
        }
    }

    [Fact]
    public void Its_chains_merge_into_one_run()
    {
        Succeed($"fit {Trial} {Brief} --chains 2 --no-report --out ~/whole");
        Succeed($"fit {Trial} --draws 32 --warmup 60 --chains 1 --no-tables --out ~/one");
        Succeed($"fit {Trial} --draws 32 --warmup 60 --chains 1 --first-chain 2 --no-tables --out ~/two");
        Succeed("merge ~/one ~/two --no-report --out ~/merged");
        Assert.All(["states.csv", "residuals.csv", "parameters.csv"], file =>
            Assert.Equal(Lines($"whole/{file}"), Lines($"merged/{file}"))
        );
    }

    [Fact]
    public void The_model_that_it_records_is_a_model_file_of_the_same_fit()
    {
        Succeed($"fit {Trial} --factors 2 {Brief} --no-report --out ~/first");
        JsonElement model = RunRecord("first").GetProperty("model");
        Folder.Write("model.json", model.GetRawText());
        string again =
            $"fit {Fixture("arms-effect")} --time day --series subject --model ~/model.json {Brief} --no-report";
        Succeed($"{again} --out ~/second");
        Assert.Equal(Lines("first/effects.csv"), Lines("second/effects.csv"));

        Succeed($"{again} --covariance full --out ~/third");
        Assert.Equal("full", RunRecord("third").GetProperty("covariance").GetString());
    }

    [Fact]
    public void A_category_that_was_not_asked_about_keeps_its_share()
    {
        Succeed(
            $"fit {Fixture("not-asked")} --time t --missing-as-unasked --factors 1 {Quick} --no-report --out ~/fit"
        );
        Assert.InRange(Median("fit/composition.csv", "1,1,green,"), 0.23, 0.27);
    }

    [Fact]
    public void A_simulated_table_is_fitted_by_the_command_that_is_printed()
    {
        Assert.Contains(
            " --factors 2 --out",
            Succeed("simulate --factors 2 --categories 6 --steps 40 --series 2 --out ~/made")
        );
        Succeed($"fit ~/made/counts.csv --time time --series series --factors 2 {Quick} --no-report --out ~/fit");
        var truth = Lines("made/true-states.csv")
            .Skip(1)
            .Select(line => line.Split(','))
            .ToDictionary(row => string.Join(',', row[..4]), row => Number(row[4]));
        double covered = Lines("fit/states.csv")
            .Skip(1)
            .Select(line => line.Split(','))
            .Average(row =>
                truth[string.Join(',', row[..4])] is double value && Number(row[6]) < value && value < Number(row[8])
                    ? 1
                    : 0
            );
        Assert.InRange(covered, 0.85, 1);
    }

    [Theory]
    [InlineData("""{"matrices": [{"steps": [{"F": [1], "G": [[1]], "W": [[1]]}]}]}""", "", "raw matrices")]
    [InlineData("""{"initialVariance": 3}""", "", "an initial variance")]
    [InlineData("""{"covariancePrior": {"shape": "identity"}}""", "", "a covariance prior")]
    [InlineData("{}", " --method bootstrap", "the bootstrap")]
    public void What_it_cannot_do_is_refused_with_the_flag_for_the_papers_model(string model, string flags, string what)
    {
        Folder.Write("model.json", model);
        (int code, _, string errors) = Run(
            $"fit {Fixture("smooth")} --time t --model ~/model.json --covariance factors{flags} --out ~/fit"
        );
        Assert.Equal(2, code);
        Assert.Contains($"does not take {what}", errors);
        Assert.Contains("--covariance full", errors);
    }

    [Theory]
    [InlineData("--factors 65", "from 0 to 64")]
    [InlineData("--factors -1", "from 0 to 64")]
    [InlineData("--factors 2 --covariance full", "Leave one of the two flags out")]
    [InlineData("--factors 2 --factors 3", "Give --factors once")]
    public void A_wrong_number_of_factors_is_refused(string flags, string expected) =>
        Assert.Contains(expected, Run($"fit {Fixture("smooth")} --time t {flags} --out ~/fit").Errors);

    [Fact]
    public void One_series_says_nothing_of_another()
    {
        string table = $"{Fixture("arms-effect")} --time day --series subject --ignore arm --where subject=s0";
        Succeed($"fit {table} --factors 0 {Brief} --no-report --out ~/fit");
        Folder.Write("new.csv", "subject,day\nother,9\n");
        (int code, _, string errors) = Run("forecast ~/fit --at ~/new.csv");
        Assert.Equal(2, code);
        Assert.Contains("'other'", errors);
        Assert.Contains("\ns0,9,", Succeed("track ~/fit", "subject,day,a,b,c\ns0,9,1,2,3\n"));
    }

    private static string Fixture(string name) => OneWord(Repository.Fixture($"{name}.csv"));

    private double Median(string file, string start) =>
        Number(Lines(file).Single(line => line.StartsWith(start, StringComparison.Ordinal)).Split(',')[6]);
}
