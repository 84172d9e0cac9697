using System.Text.Json.Nodes;
using Fenrir.Charts;
using Fenrir.IO;

namespace Fenrir.Cli.Tests;

/// <summary>The library writes the folder that the tool does.</summary>
public class LibraryFolderTests : ToolFixture
{
    private static readonly SampleOptions Short = new() { Draws = 40, Warmup = 20 };

    [Fact]
    public void The_files_are_those_of_the_tool()
    {
        string model = Repository.File("samples/models/variants.json");
        string counts = Repository.File("samples/data/variants.csv");
        Succeed(
            $"fit {OneWord(counts)} --time date --series place --model {OneWord(model)} --draws 40 --warmup 20 "
                + "--every-step --out ~/tool"
        );
        using Posterior fit = ModelFile.Read(model).Sample(CountFile.Read(counts, "date", "place"), Short);
        ResultFolder.Write(fit, Folder["library"], new() { EveryStep = true, SettingWords = FlagWords.For });

        var (ofTool, ofLibrary) = (FolderContent.Read(Folder["tool"]), FolderContent.Read(Folder["library"]));
        Assert.Equal(ofTool.Keys, ofLibrary.Keys);
        Assert.Contains("growth.csv", ofTool.Keys);
        Assert.All(ofTool.Keys.Where(name => name.EndsWith(".csv", StringComparison.Ordinal)), name =>
            Assert.Equal(ofTool[name], ofLibrary[name])
        );
        Assert.Equal(WithoutTimes(ofTool["run.json"]), WithoutTimes(ofLibrary["run.json"]));
        Assert.True(RunRecord("library").GetProperty("seconds").GetProperty("inference").GetDouble() > 0);
        Succeed("forecast ~/library --steps 1");
    }

    [Fact]
    public void A_file_of_the_user_is_not_replaced()
    {
        Directory.CreateDirectory(Folder["fit"]);
        File.WriteAllText(Folder["fit/states.csv"], "mine");
        using Posterior fit = Model.Default.Sample(Model.Default.Simulate().Counts, Short);

        var refusal = Assert.Throws<InputException>(() => ResultFolder.Write(fit, Folder["fit"]));
        Assert.DoesNotContain("--out", refusal.Message);
        Assert.Equal("mine", Assert.Single(FolderContent.Read(Folder["fit"])).Value);
    }

    private static string WithoutTimes(string run)
    {
        JsonObject keys = JsonNode.Parse(run)!.AsObject();
        keys.Remove("seconds");
        return keys.ToJsonString();
    }
}
