using System.Text.Json;

namespace Fenrir.Cli.Tests;

/// <summary>What release 0.1.0 saved gives the same results, and what it wrote has only been added to.</summary>
public class CompatibilityTests : ToolFixture
{
    /// <summary>Files have seven digits, and states are rounded to floats, differently on each processor.</summary>
    private const double Tolerance = 1e-5;

    public CompatibilityTests() => FolderContent.Copy(Repository.Fixture("Compatibility/0.1.0"), Folder["old"]);

    [Fact]
    public void The_saved_fit_gives_its_composition_and_its_forecast()
    {
        Succeed("merge ~/old/fit --no-report --out ~/new");
        Succeed("forecast ~/new --steps 3");
        AssertStartsWith(Lines("old/fit/composition.csv"), Lines("new/composition.csv"));
        AssertStartsWith(Lines("old/fit/forecast.csv"), Lines("new/forecast.csv"));
    }

    [Fact]
    public void The_saved_tracker_gives_its_next_row()
    {
        (int code, string output, string errors) = Run(
            "track ~/old/fit --state ~/old/fit/live.tracker",
            "1985-02,1300,540,310\n"
        );
        Assert.True(code == 0, errors);
        Assert.DoesNotContain("another fit", errors);
        AssertStartsWith(Lines("old/fit/tracked.csv"), output.TrimEnd().Split('\n'));
    }

    [Fact]
    public void A_new_fit_of_the_old_model_has_the_old_columns_and_keys()
    {
        Succeed(
            $"fit {Seatbelts} --ignore law petrol_price --model ~/old/model.json "
                + "--draws 16 --warmup 20 --chains 2 --no-report --out ~/new"
        );
        string[] headers = ["components.header", "covariance.header", "parameters.header", "states.header"];
        foreach (string file in headers.Append("composition.csv"))
        {
            string today = Path.ChangeExtension(file, "csv");
            Assert.StartsWith(Lines($"old/fit/{file}")[0] + ",", Lines($"new/{today}")[0] + ",");
        }

        // A start whose variance is left to the default is now learned, and is recorded as the prior of its scale.
        IEnumerable<string> keys = Keys(RunRecord("new"), "")
            .Select(key => key.Replace("initialScale", "initialVariance"));
        Assert.Empty(Keys(RunRecord("old/fit"), "").Except(keys));
    }

    /// <summary>The path of every key at any depth.</summary>
    private static IEnumerable<string> Keys(JsonElement json, string path) =>
        json.ValueKind switch
        {
            JsonValueKind.Object => json.EnumerateObject()
                .SelectMany(key => Keys(key.Value, $"{path}.{key.Name}").Prepend($"{path}.{key.Name}")),
            JsonValueKind.Array => json.EnumerateArray().SelectMany(item => Keys(item, path)),
            _ => [],
        };

    /// <summary>Each of today's lines starts with the cells of the old one.</summary>
    private static void AssertStartsWith(string[] old, string[] today)
    {
        Assert.Equal(old.Length, today.Length);
        string[] names = old[0].Split(',');
        Assert.Equal(names, today[0].Split(',').Take(names.Length));
        foreach ((string oldLine, string line) in old.Zip(today).Skip(1))
        {
            string[] expected = oldLine.Split(',');
            string[] actual = line.Split(',');
            for (int i = 0; i < names.Length; i++)
            {
                AssertSameCell(names[i], expected[i], actual[i]);
            }
        }
    }

    private static void AssertSameCell(string column, string expected, string actual)
    {
        if (column is "series" or "time" or "category" or "nextTime")
        {
            Assert.Equal(expected, actual);
        }
        else
        {
            Expect.Close(Number(expected), Number(actual), Tolerance, column);
        }
    }
}
