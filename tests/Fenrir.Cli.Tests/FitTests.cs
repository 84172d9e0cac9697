using System.Text.Json;

namespace Fenrir.Cli.Tests;

public class FitTests : ToolFixture
{
    private static readonly string FitSeatbelts = $"fit {Seatbelts} --ignore law petrol_price";

    [Fact]
    public void Counts_and_times_alone_give_every_file_with_its_promised_columns()
    {
        string printed = Succeed($"{FitSeatbelts} --out ~/fit");
        Assert.Contains("level.variance ~ LogNormal", printed);
        Assert.Contains("season (period 1y,", printed);
        Assert.Contains("\nconverged", printed);

        const string Statistics = "mean,sd,q2.5,q50,q97.5";
        Assert.Equal($"series,time,state,category,{Statistics},ess,rhat", Lines("fit/states.csv")[0]);
        Assert.StartsWith("1,1969-01,level,drivers,0.", Lines("fit/states.csv")[1]);
        Assert.Equal($"series,time,category,{Statistics},ess,rhat,covariates", Lines("fit/composition.csv")[0]);
        Assert.Matches("\"verdict\": \"(converged|partly|unconverged)\"", string.Concat(Lines("fit/run.json")));
        Assert.Equal($"name,{Statistics},ess,rhat", Lines("fit/parameters.csv")[0]);
        Assert.Equal(
            $"category,other,{Statistics},correlation.mean,correlation.q2.5,correlation.q97.5,ess,rhat",
            Lines("fit/covariance.csv")[0]
        );
        Assert.Equal(1 + (192 * 3), Lines("fit/composition.csv").Length);
        Assert.Equal(1 + 6, Lines("fit/covariance.csv").Length);
        Assert.Equal(
            [
                ".fenrir-files",
                "components.csv",
                "composition.csv",
                "covariance.csv",
                "fit.fenrir",
                "parameters.csv",
                "report.html",
                "residuals.csv",
                "run.json",
                "states.csv",
            ],
            Directory.GetFileSystemEntries(Folder["fit"]).Select(Path.GetFileName).Order(StringComparer.Ordinal)
        );
    }

    [Fact]
    public void The_run_record_describes_the_fit_and_holds_its_model()
    {
        Succeed($"{FitSeatbelts} --no-report --out ~/fit");
        JsonElement run = RunRecord("fit");
        string[] keys = ["samples", "categories", "series", "method", "seed", "backend"];
        Assert.Equal(["192", "3", "1", "exact", "1", "managed"], keys.Select(key => run.GetProperty(key).ToString()));

        IEnumerable<string> rows = File.ReadLines(Repository.File("samples/data/seatbelts.csv")).Skip(1);
        long total = rows.Sum(row => row.Split(',')[3..].Sum(long.Parse));
        Assert.Equal(total, run.GetProperty("totalCount").GetInt64());
        Assert.InRange(run.GetProperty("leastEss").GetDouble(), 100, 1e4);
        JsonElement seconds = run.GetProperty("seconds");
        Assert.InRange(seconds.GetProperty("inference").GetDouble(), 0, seconds.GetProperty("total").GetDouble());

        // The recorded model is itself a model file, and gives the same fit.
        Folder.Write("again.json", run.GetProperty("model").GetRawText());
        Succeed($"{FitSeatbelts} --model ~/again.json --out ~/again --no-report --threads 1");
        Assert.Equal(Lines("fit/states.csv"), Lines("again/states.csv"));
    }

    [Fact]
    public void Simulated_counts_fit_by_the_bootstrap_at_every_step_against_any_reference()
    {
        Succeed("simulate --out ~/truth --categories 3 --steps 20 --series 2");
        Assert.Equal(1 + (40 * 3), Lines("truth/true-states.csv").Length);
        File.WriteAllLines(Folder["gaps.csv"], Lines("truth/counts.csv").Where((_, i) => i is < 5 or > 9));
        Succeed(
            $"fit ~/gaps.csv --time time --series series --method bootstrap {Quick} "
                + "--every-step --reference c1 --no-report --out ~/fit"
        );
        Assert.Equal(1 + (40 * 2), Lines("fit/states.csv").Length);
        Assert.DoesNotContain(Lines("fit/states.csv"), line => line.Contains(",c1,"));
        Assert.InRange(RunRecord("fit").GetProperty("mode").GetProperty("evaluations").GetInt32(), 1, int.MaxValue);
    }

    [Fact]
    public void Summaries_that_stream_give_the_same_files()
    {
        Folder.Write(
            "fixed.json",
            """
            {"components": [{"kind": "level", "variance": 0.1}], "initialVariance": 1, "covariancePrior": {"scale": 1}}
            """
        );
        string fit = $"fit {Seatbelts} --ignore law petrol_price --model ~/fixed.json --method bootstrap";
        Succeed($"{fit} --out ~/held");
        Succeed($"{fit} --no-report --out ~/streamed");
        foreach (string file in (string[])["states.csv", "composition.csv", "covariance.csv"])
        {
            Assert.Equal(Lines($"held/{file}"), Lines($"streamed/{file}"));
        }

        JsonElement seconds = RunRecord("streamed").GetProperty("seconds");
        Assert.InRange(seconds.GetProperty("summaries").GetDouble(), 0, seconds.GetProperty("total").GetDouble());
    }

    [Theory]
    [InlineData("--gibbs --quiet", true)]
    [InlineData("--quiet", false)]
    public void The_Gibbs_step_is_recorded_in_the_run_and_in_the_saved_fit(string flags, bool gibbs)
    {
        Folder.Write(
            "model.json",
            """
            {
              "components": [{ "kind": "level", "variance": { "inverseGamma": [3, 1] }, "initialVariance": 10 }],
              "covariancePrior": { "scale": 1 }
            }
            """
        );
        Succeed($"{FitSeatbelts} --model ~/model.json --method bootstrap {flags} {Quick} --no-tables --out ~/fit");
        Assert.Equal(gibbs, RunRecord("fit").GetProperty("gibbs").GetBoolean());

        // A merge knows only what the saved fit holds.
        Succeed("merge ~/fit --no-tables --out ~/merged");
        Assert.Equal(gibbs, RunRecord("merged").GetProperty("gibbs").GetBoolean());
    }

    [Theory]
    [InlineData("--ignore law petrol_price --threads 0", "--threads is 0")]
    [InlineData("--ignore law petrol_price --memory -1", "--memory is -1")]
    [InlineData("--ignore law petrol_price --reference back", "no reference category 'back'")]
    [InlineData("--ignore law petrol_price --draws many", "many")]
    [InlineData("--ignore law petrol_price --method quick", "quick")]
    [InlineData("--ignore law petrol_price --plain", "--plain goes with --method bootstrap")]
    [InlineData("--ignore law petrol_price --method bootstrap --gibbs", "inverse-gamma")]
    [InlineData("--ignore law petrol_price --model ~/absent.json", "There is no such file")]
    [InlineData("--quiet", "petrol_price")]
    public void Bad_input_exits_with_2_and_writes_nothing(string flags, string message)
    {
        (int code, string output, string errors) = Run($"fit {Seatbelts} {flags} --out ~/fit");
        Assert.Equal((2, ""), (code, output));
        Assert.Contains(message, errors);
        Assert.False(Directory.Exists(Folder["fit"]));
    }

    [Fact]
    public void Future_covariates_are_matched_by_series_and_time()
    {
        // A dose raises the share of a from about 0.16 to about 0.64.
        IEnumerable<string> rows = Enumerable
            .Range(0, 24)
            .Select(i => $"{"AB"[i / 12]},{1 + (i % 12)},{i % 2},{100 + (800 * (i % 2))},{500 + (i % 5)}");
        File.WriteAllLines(Folder["counts.csv"], rows.Prepend("who,day,dose,a,b"));
        Folder.Write(
            "model.json",
            """{ "components": [{ "kind": "level" }, { "kind": "regression", "covariate": "dose" }] }"""
        );
        Succeed($"fit ~/counts.csv --time day --series who --model ~/model.json {Quick} --no-report --out ~/fit");
        string Doses(string table)
        {
            Folder.Write("future.csv", table);
            Succeed("forecast ~/fit --steps 2 --covariates ~/future.csv");
            IEnumerable<string> sharesOfA = Lines("fit/forecast.csv").Where(line => line.Contains(",a,"));
            return string.Concat(sharesOfA.Select(line => line.Contains(",a,0.6") ? 1 : 0));
        }

        Assert.Equal("0011", Doses("who,dose\nA,0\nB,1\nA,0\nB,1\n"));
        Assert.Equal("0101", Doses("day,dose\n14,1\n13,0\n"));
        Folder.Write("future.csv", "who,dose\nA,0\nB,1\n");
        Assert.Contains(
            "0 rows for series 'A' at 14",
            Run("forecast ~/fit --steps 2 --covariates ~/future.csv").Errors
        );
    }

    [Fact]
    public void An_unconverged_fit_warns_even_when_quiet()
    {
        (int code, string output, string errors) = Run(
            $"{FitSeatbelts} --draws 40 --warmup 10 --quiet --no-report --out ~/fit"
        );
        Assert.Equal((0, ""), (code, output));
        Assert.Contains("warning: The fit has not converged", errors);
        Assert.Contains("--draws", errors);

        string recorded = RunRecord("fit").GetProperty("warnings")[0].GetString();
        Assert.StartsWith("The fit has not converged", recorded);
        Assert.Contains("--draws", recorded);
        Assert.Contains("has not converged", Run("forecast ~/fit --steps 1").Errors);
    }

    [Fact]
    public void Names_stay_text_in_every_table()
    {
        Folder.Write("odd.csv", "who,day,=1+1,\"a,\"\"b\"\"\",</script><b>\n@me,1,5,6,7\n@me,2,8,9,10\n");
        Succeed($"fit ~/odd.csv --time day --series who {Quick} --out ~/fit");
        Succeed("forecast ~/fit --steps 1");
        foreach (string file in new[] { "states.csv", "composition.csv", "forecast.csv" })
        {
            string text = File.ReadAllText(Folder[$"fit/{file}"]);
            Assert.All(["\n'@me,", ",'=1+1,", ",\"a,\"\"b\"\"\","], field => Assert.Contains(field, text));
        }

        Assert.StartsWith("'=1+1,'=1+1,", Lines("fit/covariance.csv")[1]);
        Assert.Contains(",'=1+1.q2.5,", Succeed("track ~/fit"));
        Assert.DoesNotContain("</script><b>", File.ReadAllText(Folder["fit/report.html"]));
    }

    [Fact]
    public void Merged_chains_give_the_files_of_one_process()
    {
        string fit = $"{FitSeatbelts} --warmup 50 --seed 9 --no-report";
        Succeed($"{fit} --chains 2 --draws 100 --out ~/whole");
        Succeed($"{fit} --chains 1 --draws 50 --first-chain 1 --no-tables --out ~/a");
        Succeed($"{fit} --chains 1 --draws 50 --first-chain 2 --no-tables --out ~/b");
        Succeed("merge ~/b ~/a --no-report --out ~/merged");
        Assert.All(["states.csv", "covariance.csv", "fit.fenrir"], file =>
            Assert.Equal(File.ReadAllBytes(Folder[$"whole/{file}"]), File.ReadAllBytes(Folder[$"merged/{file}"]))
        );
        Assert.Equal(2, Run("merge ~/a ~/whole --out ~/twice").Code);
    }

    [Fact]
    public void Inspect_and_info_print_to_standard_output()
    {
        Assert.StartsWith(
            "series,time,drivers,front,rear\n1,1969-01,1687,867,269\n",
            Succeed($"inspect {Seatbelts} --ignore law petrol_price")
        );
        Assert.Matches("vector width +[248] doubles.*\nalgebra .*because", Succeed("info"));
        Assert.Contains("forecast", Succeed("--help"));
        Assert.Matches(@"^\d+\.\d+\.\d+", Succeed("--version"));
    }
}
