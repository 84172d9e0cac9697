using System.Diagnostics;
using System.Runtime.Versioning;
using Fenrir.Charts;
using Fenrir.IO;

namespace Fenrir.Cli.Tests;

/// <summary>A folder of groups is resumed and replaced without loss.</summary>
public class EachFolderTests : GroupFixture
{
    private const string Unfinished = "all/.fenrir-unfinished/groups";

    [SkippableFact]
    public async Task A_killed_run_goes_on_where_it_stopped()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "It needs a named pipe.");
        Succeed($"{Each} --out ~/whole");
        Succeed($"{Each} --seed 2 --out ~/all");
        var earlier = Numbers("all");

        // The smallest group comes last, and reading a pipe holds the run there.
        string pipe = Path.Combine(
            Directory.CreateDirectory(Folder[$"{Unfinished}/west"]).FullName,
            GroupFolders.DigestName
        );
        await Process.Start("mkfifo", [pipe]).WaitForExitAsync();
        using var tool = Process.Start(
            Path.Combine(AppContext.BaseDirectory, "Fenrir.Cli"),
            Words($"{Each} --threads 1 --out ~/all")
        );
        Task<FileStream> reached = Task.Run(() =>
            new FileStream(pipe, FileMode.Open, FileAccess.Write, FileShare.ReadWrite)
        );
        Assert.Same(reached, await Task.WhenAny(reached, tool.WaitForExitAsync()));
        string ofSecondRun = Run($"{Each} --out ~/all").Errors;
        tool.Kill();
        await tool.WaitForExitAsync();
        await (await reached).DisposeAsync();
        File.Delete(pipe);
        File.WriteAllText(pipe, """{ "inputs": "cut sho""");

        Assert.Contains("[folder-in-use]", ofSecondRun);
        Assert.Equal(earlier, Numbers("all").Where(file => file.Key[0] != '.').ToDictionary());
        DateTime written = File.GetLastWriteTimeUtc(Folder[$"{Unfinished}/east/fit.fenrir"]);
        Assert.Contains("Kept 2 groups", Run($"{Each} --out ~/all").Errors);
        Assert.Equal(written, File.GetLastWriteTimeUtc(Folder["all/groups/east/fit.fenrir"]));
        Assert.Equal(Numbers("whole"), Numbers("all"));
    }

    [Theory]
    [InlineData("", 2)]
    [InlineData("--threads 2 --memory 5", 2)]
    [InlineData("--seed 2", 0)]
    [InlineData("--factors 0", 0)]
    [InlineData("--target-acceptance 0.9", 0)]
    [InlineData("--reference k1", 0)]
    [InlineData("--every-step", 0)]
    [InlineData("--no-save", 0)]
    [InlineData("a count", 1)]
    [InlineData("the step", 0)]
    [InlineData("a name", 1)]
    public void Only_groups_of_the_same_data_and_options_are_kept(string change, int kept)
    {
        InterruptAfterTwo();
        IEnumerable<string> rows = Lines("sites.csv").Skip(1);
        WriteSites(
            change switch
            {
                "a count" => rows.Select((row, place) => place == 0 ? $"{row}1" : row),
                "the step" => rows.Concat(Rows("south", 40, 1, 2)),
                "a name" => rows.Select(row => row.Replace("east", "orient")),
                _ => rows,
            }
        );
        string line = $"{Each} {(change.StartsWith('-') ? $"{change} " : "")}--out";

        string errors = Run($"{line} ~/all").Errors;
        Succeed($"{line} ~/whole");

        Assert.Equal(kept > 0, errors.Contains("[resumed]"));
        Assert.Equal(kept > 0, errors.Contains($"Kept {kept} group"));
        Assert.Equal(Numbers("whole"), Numbers("all"));
    }

    [Fact]
    public void A_new_result_replaces_the_groups_and_their_forecasts_and_no_other_file()
    {
        Succeed($"{Each} --out ~/all");
        Succeed("forecast ~/all/groups/east --steps 1");
        Succeed("forecast ~/all/groups/west --steps 1");
        Succeed($"fit ~/sites.csv {Flags} --where site=east --no-report --out ~/all/groups/mine");
        Folder.Write("all/groups/north/notes.txt", "mine");

        Succeed($"{Each} --where site=east --out ~/all");

        Assert.False(File.Exists(Folder["all/groups/east/forecast.csv"]));
        Assert.Equal(["east", "mine", "north"], Names("all/groups"));
        Assert.Equal(["notes.txt"], Names("all/groups/north"));

        Succeed($"fit ~/sites.csv {Flags} --where site=east --no-report --out ~/all");

        Assert.Equal(["mine", "north"], Names("all/groups"));
        Assert.Contains("fit.fenrir", Names("all/groups/mine"));
        Assert.Single(Directory.GetDirectories(Folder["all"]));
    }

    [Fact]
    public void An_edited_file_of_a_group_is_not_replaced()
    {
        Succeed($"{Each} --out ~/all");
        File.AppendAllText(Folder["all/groups/west/states.csv"], "my sums");
        var before = FolderContent.Read(Folder["all"]);

        Assert.Contains("[file-in-the-way]", Run($"{Each} --where site=east --out ~/all").Errors);
        Assert.Equal(before, FolderContent.Read(Folder["all"]));
    }

    [SkippableFact]
    [UnsupportedOSPlatform("windows")]
    public void A_new_group_is_as_private_as_the_earlier_result()
    {
        Skip.If(OperatingSystem.IsWindows(), "It needs Unix modes.");
        const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        Succeed($"{Each} --where site=east --out ~/all");
        File.SetUnixFileMode(Folder["all/states.csv"], Private);

        Succeed($"{Each} --out ~/all");

        Assert.All(Directory.GetFiles(Folder["all/groups/west"]), file =>
            Assert.Equal(Private, File.GetUnixFileMode(file))
        );
    }

    private string[] Names(string folder) =>
        [.. Directory.GetFileSystemEntries(Folder[folder]).Select(Path.GetFileName).Order()];

    /// <summary>Through the library, whose groups the tool must then take for its own.</summary>
    private void InterruptAfterTwo()
    {
        using var stop = new CancellationTokenSource();
        var groups = CountFile.ReadEach(
            Folder["sites.csv"],
            "site",
            "day",
            options: new() { Category = "kind", Count = "n" }
        );
        var method = new SampleOptions
        {
            Draws = 32,
            Warmup = 10,
            Threads = 1,
            DeferStates = true,
        };
        Assert.Throws<OperationCanceledException>(() =>
            ResultFolder.WriteEach(
                Model.Default,
                groups,
                Folder["all"],
                method,
                new() { SettingWords = FlagWords.For },
                new StopAtSecond(stop),
                stop.Token
            )
        );
        Assert.Equal(["east", "north"], Names(Unfinished));
    }

    private sealed class StopAtSecond(CancellationTokenSource stop) : IProgress<FitProgress>
    {
        public void Report(FitProgress value)
        {
            if (value.Done == 2)
            {
                stop.Cancel();
            }
        }
    }
}
