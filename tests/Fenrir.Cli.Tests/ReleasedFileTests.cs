using System.Text.Json;

namespace Fenrir.Cli.Tests;

/// <summary>
/// What earlier releases saved opens, and gives the posterior that they wrote beside it. States are drawn anew, so the
/// digits may differ by Monte Carlo error.
/// </summary>
public class ReleasedFileTests : ToolFixture
{
    /// <summary>In standard errors of the difference of two means.</summary>
    private const double MostError = 4.5;

    public ReleasedFileTests() => FolderContent.Copy(Repository.Fixture("Released"), Folder["old"]);

    [Fact]
    public void A_fit_of_the_first_release_gives_its_composition_and_its_forecast()
    {
        Succeed("merge ~/old/0.1.0/fit --no-report --out ~/new");
        Succeed("forecast ~/new --steps 3");

        AssertSamePosterior("0.1.0/fit", "composition.csv");
        AssertSamePosterior("0.1.0/fit", "forecast.csv");
    }

    [Theory]
    [InlineData("0.2.0/fit", "--at ~/old/0.2.0/fit/at.csv")]
    [InlineData("0.2.0/wide", "--steps 1")]
    public void A_fit_with_shared_states_gives_its_effects_forecast_and_check(string old, string times)
    {
        Succeed($"merge ~/old/{old} --no-report --out ~/new");
        Succeed($"forecast ~/new {times}");
        string[] check = Succeed("check ~/new").TrimEnd().Split('\n');

        AssertSamePosterior(old, "forecast.csv");
        AssertSamePosterior(old, "effects.csv", widened: Widened());
        foreach ((string before, string now) in Lines($"old/{old}/check.txt")[^4..].Zip(check[^4..]))
        {
            double[] Numbers(string line) =>
                [.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Skip(1).Select(Number)];
            (double[] expected, double[] actual) = (Numbers(before), Numbers(now));
            double range = expected[2] - expected[1];
            Assert.Equal(expected[0], actual[0]);
            Assert.InRange(actual[1] - expected[1], -0.3 * range, 0.3 * range);
            Assert.InRange(actual[2] - expected[2], -0.5 * range, 0.5 * range);
        }

        string Widened() =>
            string.Concat(
                from message in RunRecord("new").GetProperty("messages").EnumerateArray()
                where message.GetProperty("code").GetString() == "effect-widened"
                select message.GetProperty("text").GetString()
            );
    }

    [Fact]
    public void A_fit_of_the_second_release_gives_its_contrast_and_keeps_no_folder_of_its_input()
    {
        Succeed("merge ~/old/0.2.0/fit --out ~/new");
        Succeed("contrast ~/new --group arm=drug --against arm=control --at 6");

        AssertSamePosterior("0.2.0/fit", "contrast.csv");
        Assert.Contains("samples/data/", File.ReadAllText(Folder["old/0.2.0/fit/fit.fenrir"]));
        Assert.All(["fit.fenrir", "run.json", "report.html"], name =>
            Assert.DoesNotContain("samples/data/", File.ReadAllText(Folder[$"new/{name}"]))
        );
    }

    [Theory]
    [InlineData("0.1.0", "1985-02,1300,540,310\n")]
    [InlineData("0.2.0", null)]
    public void A_saved_tracker_gives_its_next_row(string release, string? rows)
    {
        string fit = $"old/{release}/fit";
        string output = Succeed(
            $"track ~/{fit} --state ~/{fit}/live.tracker",
            rows ?? File.ReadAllText(Folder[$"{fit}/next.csv"])
        );

        string[] old = Lines($"{fit}/tracked.csv");
        string[] today = output.TrimEnd().Split('\n');
        Assert.StartsWith(old[0], today[0]);
        foreach (
            (string name, string expected, string actual) in old[0]
                .Split(',')
                .Zip(old[1].Split(','), today[1].Split(','))
        )
        {
            if (expected != actual)
            {
                Expect.Close(Number(expected), Number(actual), 1e-5, name);
            }
        }
    }

    [Theory]
    [InlineData("0.1.0", "seatbelts.csv --time month --ignore law petrol_price")]
    [InlineData("0.2.0", "trial.csv --time week --series subject")]
    public void A_new_fit_of_an_old_model_file_has_the_old_columns_and_keys(string release, string table)
    {
        Succeed(
            $"fit {OneWord(Repository.File("samples/data/"))}{table} --model ~/old/{release}/model.json "
                + "--draws 16 --warmup 20 --chains 2 --no-report --out ~/new"
        );

        foreach (string header in Directory.GetFiles(Folder[$"old/{release}/fit"], "*.header"))
        {
            string today = Path.ChangeExtension(Path.GetFileName(header), "csv");
            Assert.StartsWith(File.ReadAllLines(header)[0] + ",", Lines($"new/{today}")[0] + ",");
        }

        Assert.Empty(Keys(RunRecord($"old/{release}/fit")).Except(Keys(RunRecord("new"))));

        static IEnumerable<string> Keys(JsonElement json) => json.EnumerateObject().Select(key => key.Name);
    }

    /// <param name="old">The folder of the old fit.</param>
    /// <param name="file">A table of it, which the folder "new" has too.</param>
    /// <param name="widened">A text that names the categories whose intervals are now wider on purpose.</param>
    private void AssertSamePosterior(string old, string file, string widened = "")
    {
        int draws = RunRecord("new").GetProperty("draws").GetInt32();
        string[][] before = Array.ConvertAll(Lines($"old/{old}/{file}"), line => line.Split(','));
        string[][] now = Array.ConvertAll(Lines($"new/{file}"), line => line.Split(','));
        int mean = Array.IndexOf(before[0], "mean");

        Assert.Equal(before.Length, now.Length);
        Assert.Equal(before[0], now[0].Take(before[0].Length));
        foreach ((string[] expected, string[] actual) in before.Zip(now).Skip(1))
        {
            double sd = Number(expected[mean + 1]);
            double error = MostError * Math.Sqrt(2.0 / draws);
            double widest = widened.Contains($"'{actual[mean - 1]}'", StringComparison.Ordinal) ? 3 : 1 + error;
            Assert.Equal(expected[..mean], actual[..mean]);
            Assert.InRange((Number(actual[mean]) - Number(expected[mean])) / sd, -error, error);
            Assert.InRange(Number(actual[mean + 1]) / sd, 1 / (1 + error), widest);
        }
    }
}
