using System.Diagnostics;

namespace Fenrir.Cli.Tests;

/// <summary>Which files the commands replace, and which they refuse to.</summary>
public class UsersFilesTests : ToolFixture
{
    private const string Options = "--time time --draws 16 --warmup 10 --no-report";
    private const string Fit = $"fit ~/simulated/counts.csv {Options}";

    /// <summary>Each test starts with what release 0.1.0 wrote: simulated/, fit/ and draws.csv.</summary>
    public UsersFilesTests() => FolderContent.Copy(Repository.Fixture("Release-0.1.0"), Folder.Root);

    [Theory]
    [InlineData("run.json", Fit)]
    [InlineData("states.csv", Fit)]
    [InlineData("forecast.csv", Fit)]
    [InlineData("report.html", Fit)]
    [InlineData("fit.fenrir", Fit)]
    [InlineData(".fenrir-files", Fit)]
    [InlineData("run.json", "merge ~/fit")]
    [InlineData("counts.csv", "simulate")]
    [InlineData("true-states.csv", "simulate")]
    [InlineData("true-parameters.csv", "simulate")]
    public void A_stranger_s_file_is_not_replaced(string name, string command)
    {
        Folder.Write(name, """{ "release": "2.0", "samples": 3 }""");
        AssertRefused($"{command} --out ~", name);
    }

    [Theory]
    [InlineData("fit/states.csv", $"{Fit} --out ~/fit")]
    [InlineData("fit/states.csv", $"{Fit} --no-tables --out ~/fit")]
    [InlineData("fit/run.json", $"{Fit} --out ~/fit")]
    [InlineData("fit/forecast.csv", $"{Fit} --out ~/fit")]
    [InlineData("fit/forecast.csv", "forecast ~/fit --steps 1")]
    [InlineData("fit/forecast-counts.csv", "forecast ~/fit --steps 1")]
    [InlineData("simulated/counts.csv", "simulate --out ~/simulated")]
    [InlineData("draws.csv", "export ~/fit --out ~/draws.csv")]
    public void An_edited_file_is_not_replaced(string file, string command)
    {
        byte[] released = File.ReadAllBytes(Folder[file]);
        File.AppendAllText(Folder[file], "my remark\n");
        AssertRefused(command, Path.GetFileName(file));

        // With a record, one digit is enough.
        File.WriteAllBytes(Folder[file], released);
        WriteEverythingAgain();
        byte[] bytes = File.ReadAllBytes(Folder[file]);
        bytes[bytes.AsSpan().LastIndexOfAnyInRange((byte)'2', (byte)'9')] ^= 1;
        File.WriteAllBytes(Folder[file], bytes);
        AssertRefused(command, $"{Path.GetFileName(file)} has changed");
    }

    [Fact]
    public void A_forecast_dropped_into_a_result_is_the_user_s()
    {
        Succeed($"{Fit} --out ~/new");
        File.Copy(Folder["fit/forecast.csv"], Folder["new/forecast.csv"]);
        AssertRefused($"{Fit} --out ~/new", "forecast.csv");
        AssertRefused("forecast ~/new --steps 1", "forecast.csv");
    }

    [Fact]
    public void Files_that_only_look_like_a_result_are_the_user_s()
    {
        File.Copy(Folder["fit/states.csv"], Folder["states.csv"]);
        AssertRefused($"{Fit} --out ~", "states.csv");
        Folder.Write("simulated/counts.csv", "series,time,a,b\ngut,1,2,3\n");
        AssertRefused("simulate --out ~/simulated", "counts.csv");
        Directory.CreateDirectory(Folder["nested/states.csv"]);
        AssertRefused($"{Fit} --out ~/nested", "states.csv");
        AssertRefused("export ~/fit --out ~/fit/states.csv", "states.csv");
    }

    [Theory]
    [InlineData("fit/forecast.csv", "forecast ~/fit --at ~/fit/forecast.csv")]
    [InlineData("fit/forecast.csv", "forecast ~/fit/fit.fenrir --at ~/simulated/../fit/./forecast.csv")]
    [InlineData("fit/forecast-counts.csv", "forecast ~/fit --steps 1 --covariates ~/fit/forecast-counts.csv")]
    [InlineData("fit/fit.fenrir", "merge ~/fit --out ~/fit/")]
    [InlineData("fit/fit.fenrir", "merge ~/fit/fit.fenrir --no-save --out ~/fit")]
    [InlineData("simulated/counts.csv", "simulate --like ~/simulated/counts.csv --out ~/simulated")]
    public void An_input_is_not_replaced_though_the_tool_wrote_it(string file, string command)
    {
        WriteEverythingAgain();
        AssertRefused(command, $"{Path.GetFileName(file)} is an input");
    }

    [Theory]
    [InlineData("simulated/counts.csv", $"fit ~/states.csv {Options} --out ~")]
    [InlineData("model.json", $"{Fit} --model ~/states.csv --out ~")]
    [InlineData("sheet.csv", $"fit ~/ids.csv --samples ~/states.csv {Options} --out ~")]
    [InlineData("fit/fit.fenrir", "export ~/states.csv --out ~/states.csv")]
    public void An_input_with_the_name_of_an_output_is_not_replaced(string input, string command)
    {
        Folder.Write("model.json", """{ "components": [{ "kind": "level" }] }""");
        Folder.Write("sheet.csv", "id,time\nx,1\ny,2\n");
        Folder.Write("ids.csv", "id,a,b\nx,1,2\ny,3,4\n");
        File.Copy(Folder[input], Folder["states.csv"]);
        AssertRefused(command, "states.csv is an input");
    }

    [SkippableFact]
    public void Links_hide_no_input_and_are_not_written_through()
    {
        Skip.If(OperatingSystem.IsWindows(), "It makes POSIX links.");
        WriteEverythingAgain();
        Directory.CreateDirectory(Folder["deep/er"]);
        Directory.CreateSymbolicLink(Folder["alias"], "simulated");
        Directory.CreateSymbolicLink(Folder["short"], "deep/er");
        File.CreateSymbolicLink(Folder["deep/er/link.csv"], "../../alias/counts.csv");
        AssertRefused("simulate --like ~/simulated/counts.csv --out ~/alias", "is an input");
        AssertRefused("simulate --like ~/short/link.csv --out ~/simulated", "is an input");

        // A hard link keeps the content when the other name is replaced.
        string counts = File.ReadAllText(Folder["simulated/counts.csv"]);
        using Process link = Process.Start("ln", [Folder["simulated/counts.csv"], Folder["hard.csv"]]);
        link.WaitForExit();
        Succeed("simulate --like ~/hard.csv --seed 2 --out ~/simulated");
        Assert.Equal(counts, File.ReadAllText(Folder["hard.csv"]));
        Assert.NotEqual(counts, File.ReadAllText(Folder["simulated/counts.csv"]));

        // So does a file that was moved away and linked to.
        File.Move(Folder["fit/states.csv"], Folder["moved.csv"]);
        File.CreateSymbolicLink(Folder["fit/states.csv"], "../moved.csv");
        string[] states = Lines("moved.csv");
        Succeed($"{Fit} --out ~/fit");
        Assert.Equal(states, Lines("moved.csv"));
        Assert.NotEqual(states, Lines("fit/states.csv"));

        File.CreateSymbolicLink(Folder["fit/report.html"], "../hard.csv");
        AssertRefused($"{Fit} --out ~/fit", "report.html");
    }

    [Theory]
    [InlineData("fit.fenrir")]
    [InlineData("run.json")]
    [InlineData("states.csv")]
    public void A_result_that_lacks_a_file_is_replaced(string name)
    {
        // As after --no-save, or when Snakemake deletes a job's output. The first result has no record.
        foreach (int seed in new[] { 2, 3 })
        {
            File.Delete(Folder[$"fit/{name}"]);
            Succeed($"{Fit} --seed {seed} --out ~/fit");
            Assert.Equal(seed, RunRecord("fit").GetProperty("seed").GetInt32());
            Assert.Equal(
                ["composition.csv", "covariance.csv", "fit.fenrir", "parameters.csv", "run.json", "states.csv"],
                VisibleNames("fit")
            );
        }
    }

    [Fact]
    public void A_result_with_no_record_is_replaced_but_kept_since_it_may_have_been_edited()
    {
        string edited = File.ReadAllText(Folder["fit/states.csv"]).Replace(",0.", ",1.");
        Folder.Write("fit/states.csv", edited);
        Folder.Write("fit/notes.txt", "mine");
        Succeed("forecast ~/fit --steps 2");

        (int code, _, string errors) = Run($"{Fit} --no-save --no-tables --out ~/fit");
        Assert.Equal(0, code);
        Assert.Equal(["notes.txt", "parameters.csv", "run.json"], VisibleNames("fit"));
        string kept = Directory.GetFiles(Folder["fit"], "states.csv", SearchOption.AllDirectories).Single();
        Assert.Contains(Path.GetDirectoryName(kept), errors);

        Assert.DoesNotContain("kept", Run($"{Fit} --out ~/fit").Errors);
        Assert.Equal(edited, File.ReadAllText(kept));
    }

    [Fact]
    public void A_result_may_be_copied_or_moved_with_or_without_its_record()
    {
        Succeed($"{Fit.Replace(" --no-report", "")} --out ~/first");
        Succeed("forecast ~/first --steps 1 --depth 10");
        FolderContent.Copy(Folder["first"], Folder["copy"]);
        Directory.Move(Folder["first"], Folder["moved"]);
        File.Delete(Folder["copy/.fenrir-files"]);

        Succeed($"{Fit} --seed 2 --out ~/moved");
        Assert.Empty(Directory.GetDirectories(Folder["moved"]));
        Succeed($"{Fit} --seed 3 --out ~/copy");

        // The visible files of one result, and then those of release 0.1.0, are put over another.
        foreach (string source in new[] { "copy", "fit" })
        {
            foreach (string name in VisibleNames(source))
            {
                File.Copy(Folder[$"{source}/{name}"], Folder[$"moved/{name}"], overwrite: true);
            }

            Succeed($"{Fit} --seed 2 --out ~/moved");
            Assert.Equal(2, RunRecord("moved").GetProperty("seed").GetInt32());
        }
    }

    [Fact]
    public void A_merge_or_an_export_may_be_run_again()
    {
        // The merge of one fit has the very bytes of its source, and is still another file.
        Succeed($"{Fit} --out ~/chain");
        Succeed("merge ~/chain --no-report --out ~/merged");
        Assert.Equal(File.ReadAllBytes(Folder["chain/fit.fenrir"]), File.ReadAllBytes(Folder["merged/fit.fenrir"]));
        Succeed("merge ~/chain --no-report --out ~/merged");

        Folder.Write("empty.csv", "");
        Succeed("export ~/merged --out ~/empty.csv");
        Succeed("export ~/merged --what composition --out ~/empty.csv");
        Assert.Contains("composition[", Lines("empty.csv")[0]);
    }

    [Fact]
    public void A_failure_after_the_commit_does_not_claim_that_nothing_changed()
    {
        using var errors = new StringWriter();
        using var output = new FullStream();
        var terminal = new Terminal(Stream.Null, output, errors, Interactive: false, default);
        Assert.Equal(1, Tool.Run(Words($"{Fit} --seed 2 --out ~/fit"), terminal));
        Assert.Equal(2, RunRecord("fit").GetProperty("seed").GetInt32());
        Assert.EndsWith("The new result is complete and in place.", errors.ToString().TrimEnd());
    }

    private string[] VisibleNames(string folder) =>
        [
            .. Directory
                .GetFileSystemEntries(Folder[folder])
                .Select(Path.GetFileName)
                .Where(name => name[0] != '.')
                .Order(),
        ];

    private void WriteEverythingAgain()
    {
        Succeed("simulate --categories 3 --steps 4 --out ~/simulated");
        Succeed($"{Fit} --out ~/fit");
        Succeed("forecast ~/fit --steps 1 --depth 10");
        Succeed("export ~/fit --out ~/draws.csv");
    }

    /// <summary>The command exits with 2 before any fit could warn, and changes no file.</summary>
    private void AssertRefused(string command, string message)
    {
        SortedDictionary<string, string> before = FolderContent.Read(Folder.Root);
        (int code, _, string errors) = Run(command);
        Assert.True(code == 2, errors);
        Assert.Contains(message, errors.Split("error: ")[1]);
        Assert.Contains("would be lost", errors);
        Assert.DoesNotContain("converged", errors);
        Assert.Equal(before, FolderContent.Read(Folder.Root));
    }

    private sealed class FullStream : MemoryStream
    {
        public override void Write(ReadOnlySpan<byte> buffer)
        {
            if (!buffer.IsEmpty)
            {
                throw new IOException("No space left on device");
            }
        }
    }
}
