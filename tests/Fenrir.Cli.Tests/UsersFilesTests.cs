using System.Diagnostics;

namespace Fenrir.Cli.Tests;

/// <summary>Which files the commands replace, and which they refuse to.</summary>
public class UsersFilesTests : ToolFixture
{
    private const string Options = "--time time --draws 16 --warmup 10 --no-report";
    private const string Fit = $"fit ~/simulated/counts.csv {Options}";

    /// <summary>Each test starts with simulated/, fit/ with a forecast, and draws.csv.</summary>
    public UsersFilesTests()
    {
        Succeed("simulate --categories 3 --steps 4 --out ~/simulated");
        Succeed($"{Fit} --out ~/fit");
        Succeed("forecast ~/fit --steps 1 --depth 10");
        Succeed("export ~/fit --out ~/draws.csv");
    }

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
        Succeed($"{Fit} --seed 2 --out ~/fit");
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
        // As after --no-save, or when Snakemake deletes a job's output.
        foreach (int seed in new[] { 2, 3 })
        {
            File.Delete(Folder[$"fit/{name}"]);
            Succeed($"{Fit} --seed {seed} --out ~/fit");
            Assert.Equal(seed, RunRecord("fit").GetProperty("seed").GetInt32());
            Assert.Equal(
                [
                    "composition.csv",
                    "covariance.csv",
                    "fit.fenrir",
                    "parameters.csv",
                    "residuals.csv",
                    "run.json",
                    "states.csv",
                ],
                VisibleNames("fit")
            );
        }
    }

    [Fact]
    public void A_result_may_be_moved_and_other_files_in_it_stay()
    {
        Directory.Move(Folder["fit"], Folder["moved"]);
        Folder.Write("moved/notes.txt", "mine");
        Succeed($"{Fit} --no-save --no-tables --out ~/moved");
        Assert.Equal(["notes.txt", "parameters.csv", "run.json"], VisibleNames("moved"));
    }

    [Theory]
    [InlineData("forecast ~/old --steps 2")]
    [InlineData($"{Fit} --out ~/old")]
    public void The_record_of_release_0_2_0_is_understood(string command)
    {
        FolderContent.Copy(Repository.Fixture("Folder-0.2.0"), Folder["old"]);
        Succeed(command);
        Assert.NotEqual(
            File.ReadAllText(Repository.Fixture("Folder-0.2.0/forecast.csv")),
            FolderContent.Read(Folder["old"]).GetValueOrDefault("forecast.csv")
        );
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_saved_fit_needs_no_record_but_the_files_beside_it_are_then_the_user_s(bool hasRunFile)
    {
        File.Delete(Folder["fit/.fenrir-files"]);
        File.Delete(Folder[hasRunFile ? "fit/states.csv" : "fit/run.json"]);
        Succeed("contrast ~/fit --from 1 --to 2");
        Succeed("contrast ~/fit --from 1 --to 3");
        Succeed("export ~/fit --out ~/fit/draws.csv");
        Assert.Equal(2, Succeed("track ~/fit", "5,1,2,3\n").TrimEnd().Split('\n').Length);
        AssertRefused($"{Fit} --out ~/fit", "--out");
        AssertRefused("forecast ~/fit --steps 2", "--out");

        File.Delete(Folder["fit/forecast.csv"]);
        File.Delete(Folder["fit/forecast-counts.csv"]);
        Succeed("forecast ~/fit --steps 2");
        Assert.Equal(7, Lines("fit/forecast.csv").Length);
    }

    [Fact]
    public void A_forecast_and_a_contrast_may_go_to_another_folder()
    {
        SortedDictionary<string, string> before = FolderContent.Read(Folder["fit"]);
        Succeed("forecast ~/fit --steps 2 --depth 10 --out ~/next");
        Succeed("forecast ~/fit --steps 1 --out ~/next");
        Succeed("contrast ~/fit --from 1 --to 2 --out ~/next");
        Assert.Equal(["contrast.csv", "forecast.csv"], VisibleNames("next"));
        Assert.Equal(Lines("fit/forecast.csv"), Lines("next/forecast.csv"));
        Assert.Equal(before, FolderContent.Read(Folder["fit"]));
    }

    [Theory]
    [InlineData("", "forecast ~/fit --steps 1 --out ~/other")]
    [InlineData(" --no-save", "forecast ~/fit --steps 1 --out ~/other")]
    [InlineData("", "contrast ~/fit --from 1 --to 2 --out ~/other")]
    [InlineData("", "forecast ~/other/kept.fenrir --steps 1")]
    public void They_do_not_go_to_the_folder_of_another_fit(string flags, string command)
    {
        Succeed($"{Fit} --seed 2 --out ~/other{flags}");
        File.Copy(Folder["fit/fit.fenrir"], Folder["other/kept.fenrir"]);
        AssertRefused(command, "holds the results of another fit", "--out");
    }

    [SkippableTheory]
    [InlineData("")]
    [InlineData(" --no-save")]
    public async Task A_forecast_is_refused_if_its_fit_is_replaced_while_it_runs(string flags)
    {
        Skip.If(OperatingSystem.IsWindows(), "It makes a POSIX pipe.");
        await Process.Start("mkfifo", [Folder["times.csv"]]).WaitForExitAsync();
        var forecast = Task.Run(() => Run("forecast ~/fit --at ~/times.csv"));

        // Opening waits for the forecast, which has by then read its fit.
        SortedDictionary<string, string> refitted;
        using (
            var times = new StreamWriter(
                new FileStream(Folder["times.csv"], FileMode.Open, FileAccess.Write, FileShare.ReadWrite)
            )
        )
        {
            Succeed($"{Fit} --seed 2 --out ~/fit{flags}");
            refitted = FolderContent.Read(Folder["fit"]);
            times.Write("time\n6\n");
        }

        (int code, _, string errors) = await forecast;
        Assert.True(code == 2, errors);
        Assert.Contains("the fit that was read is gone", errors);
        Assert.Equal(refitted.Where(file => !file.Key.Contains(".work-")), FolderContent.Read(Folder["fit"]));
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
        Assert.EndsWith("The new result is complete and in place. [failed]", errors.ToString().TrimEnd());
    }

    private string[] VisibleNames(string folder) =>
        [
            .. Directory
                .GetFileSystemEntries(Folder[folder])
                .Select(Path.GetFileName)
                .Where(name => name[0] != '.')
                .Order(),
        ];

    /// <summary>The command exits with 2 before any fit could warn, and changes no file.</summary>
    private void AssertRefused(string command, string message, string more = "would be lost")
    {
        SortedDictionary<string, string> before = FolderContent.Read(Folder.Root);
        (int code, _, string errors) = Run(command);
        Assert.True(code == 2, errors);
        Assert.Contains(message, errors.Split("error: ")[1]);
        Assert.Contains(more, errors);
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
