using Fenrir.IO;

namespace Fenrir.Cli.Tests;

public class SavedFitCommandTests : ToolFixture
{
    private const string Header = "month,law,petrol_price,drivers,front,rear\n";
    private const string First = "1985-01,1,0.1,1400,570,400\n";
    private const string Second = "1985-02,1,0.1,300,900,20\n";

    public SavedFitCommandTests()
    {
        Folder.Write(
            "model.json",
            """{ "components": [{ "kind": "level" }, { "kind": "regression", "covariate": "law" }] }"""
        );
        Succeed($"fit {Seatbelts} --ignore petrol_price --model ~/model.json {Quick} --no-report --out ~/fit");
    }

    [Fact]
    public void A_forecast_needs_its_covariates_and_keeps_the_calendar()
    {
        Folder.Write("future.csv", "law\n1\n1\n1\n");
        (int code, _, string errors) = Run("forecast ~/fit --steps 5 --covariates ~/future.csv");
        Assert.Equal(2, code);
        Assert.Contains("'law' is missing from step 4", errors);

        Succeed("forecast ~/fit --steps 3 --covariates ~/future.csv --depth 1000");
        Assert.Equal("series,time,category,mean,sd,q2.5,q50,q97.5,ess,rhat", Lines("fit/forecast.csv")[0]);
        Assert.Equal(
            ["1985-01", "1985-02", "1985-03"],
            Lines("fit/forecast-counts.csv").Skip(1).Select(line => line.Split(',')[1]).Distinct()
        );

        Folder.Write("times.csv", "month,law\n1990-06-01,0\n1975-03-15,0\n");
        Succeed("forecast ~/fit --at ~/times.csv");
        Assert.StartsWith("1,1975-03-15,rear,", Lines("fit/forecast.csv")[^1]);
        Assert.False(File.Exists(Folder["fit/forecast-counts.csv"]));
    }

    [Fact]
    public void Tracking_reports_a_bad_row_and_goes_on_and_resumes_from_its_state()
    {
        string[] clean = Succeed("track ~/fit", Header + First + Second).Split('\n');
        Assert.StartsWith("series,time,surprise,p,logProbability,nextTime,drivers,drivers.q2.5,", clean[0]);
        Assert.StartsWith("1,1985-02,", clean[2]);

        // Heavy tails allow for wild samples, so its p is not as small as under the paper's model.
        Assert.InRange(Number(clean[2].Split(',')[3]), 0, 1e-4);

        (int code, string output, string errors) = Run(
            "track ~/fit",
            Header + First + "1985-02,1,0.1,3,-9,2\n1970-01,1,0.1,3,9,2\n" + Second
        );
        Assert.Equal(2, code);
        Assert.Equal(clean, output.Split('\n'));
        Assert.Matches("(?s)line 3.*line 4.*order of time", errors);

        Succeed("track ~/fit --state ~/state", Header + First);
        Assert.Equal(clean[2], Succeed("track ~/fit --state ~/state", Header + Second).Split('\n')[1]);
        Assert.Equal(
            "",
            Run("track ~/fit --state ~/state")
                .Errors.Split('\n')
                .FirstOrDefault(line => line.Contains("another fit"), "")
        );

        Succeed($"fit {Seatbelts} --ignore petrol_price --model ~/model.json {Quick} --seed 2 --no-report --out ~/fit");
        Assert.Contains("came from another fit", Run("track ~/fit --state ~/state").Errors);
        Assert.Contains("has 6 cells", Run("track ~/fit", "1985-03,1985-04,1,3,9,2\n").Errors);
    }

    [Fact]
    public void Draws_are_exported_by_chain_and_checks_and_scores_are_printed()
    {
        Succeed("export ~/fit --what composition --out ~/draws.csv");
        Assert.StartsWith(
            ".chain,.iteration,.draw,level.variance,covariance.scale," + "\"composition[1,1969-01,drivers]\",",
            Lines("draws.csv")[0]
        );
        Assert.StartsWith("4,50,200,", Lines("draws.csv")[^1]);
        Assert.EndsWith(",ess,rhat,covariates", Lines("fit/components.csv")[0]);
        Assert.Matches("^1,1969-01,law,drivers,0,0,.*,$", Lines("fit/components.csv")[4]);
        Assert.Matches("(?s)Prior predictive.*Posterior predictive.*diversity", Succeed("check ~/fit"));
        Assert.Matches(
            @"96 forecasts.*\nmodel +-\d",
            Succeed($"score {Seatbelts} --ignore petrol_price --model ~/model.json {Quick} --fits 1")
        );
    }

    [Fact]
    public void Every_parameter_is_exported_before_the_rest()
    {
        Succeed("export ~/fit --what composition --out ~/draws.csv");
        Assert.EndsWith(",rear]\"", Lines("draws.csv")[0]);

        using Posterior fit = FitFile.Open(Folder["fit"]);
        double[][] rows = [.. Lines("draws.csv").Skip(1).Select(Numbers)];
        Expect.Close(fit.Parameters().Last("covariance.scale"), rows.Select(row => row[4]), 1e-6);
        Expect.Close(fit.Proportions().Last("rear"), rows.Select(row => row[^1]), 1e-6);
    }

    [Fact]
    public void The_papers_model_exports_its_initial_scales_and_has_light_tails()
    {
        Succeed(
            $"fit {Seatbelts} --ignore petrol_price --model ~/model.json --covariance full {Quick} "
                + "--no-report --out ~/full"
        );
        Succeed("export ~/full --what composition --out ~/draws.csv");
        Assert.StartsWith(
            ".chain,.iteration,.draw,level.variance,covariance.scale,level.initialScale,law.initialScale,"
                + "\"composition[1,1969-01,drivers]\",",
            Lines("draws.csv")[0]
        );

        using Posterior fit = FitFile.Open(Folder["full"]);
        double[][] rows = [.. Lines("draws.csv").Skip(1).Select(Numbers)];
        Expect.Close(fit.Parameters().Last("covariance.scale"), rows.Select(row => row[4]), 1e-6);
        Expect.Close(fit.Parameters().Last("level.initialScale"), rows.Select(row => row[5]), 1e-6);
        Expect.Close(fit.Parameters().Last("law.initialScale"), rows.Select(row => row[6]), 1e-6);
        Assert.Matches(@"^1,1985-02,[1-9]\d", Succeed("track ~/full", Header + First + Second).Split('\n')[2]);
    }

    [Fact]
    public void Every_command_on_a_saved_fit_stops_when_asked_and_writes_nothing()
    {
        string[] commands =
        [
            "forecast ~/fit --steps 1",
            "track ~/fit --state ~/state",
            "check ~/fit",
            "export ~/fit --out ~/draws.csv",
            "merge ~/fit --out ~/merged",
        ];
        SortedDictionary<string, string> before = FolderContent.Read(Folder.Root);
        foreach (string command in commands)
        {
            (int code, string output, string errors) = Run(command, "", new CancellationToken(canceled: true));
            Assert.Equal((1, ""), (code, output));
            Assert.StartsWith("error: Interrupted.", errors);
            Assert.Equal(before, FolderContent.Read(Folder.Root));
        }
    }

    [Fact]
    public void A_truncated_fit_is_bad_input()
    {
        File.WriteAllBytes(Folder["fit/fit.fenrir"], File.ReadAllBytes(Folder["fit/fit.fenrir"])[..5000]);
        (int code, _, string errors) = Run("track ~/fit");
        Assert.Equal(2, code);
        Assert.Contains("fit.fenrir: The saved fit is truncated", errors);
    }

    private static double[] Numbers(string line) => Array.ConvertAll(line.Split(','), Number);
}
