using Fenrir.IO;

namespace Fenrir.Cli.Tests;

/// <summary>A commit that fails or is killed at each of its renames.</summary>
public sealed class StagedFolderTests : ToolFixture
{
    // One file stays the same, two change, one goes and one comes.
    private static readonly Dictionary<string, string> Earlier = new()
    {
        ["parameters.csv"] = "the same",
        ["states.csv"] = "earlier states",
        ["forecast.csv"] = "earlier forecast",
        ["run.json"] = "earlier run",
    };

    private static readonly Dictionary<string, string> New = new()
    {
        ["parameters.csv"] = "the same",
        ["states.csv"] = "new states",
        ["components.csv"] = "new components",
        ["run.json"] = "new run",
    };

    private int folders;

    /// <summary>Each earlier file goes out and each new one comes in.</summary>
    public static TheoryData<int> EachRename => [.. Enumerable.Range(0, Earlier.Count + New.Count)];

    [Fact]
    public void A_commit_replaces_the_whole_result_and_never_shows_a_mixture()
    {
        string folder = WithEarlierResult();
        int renames = 0;
        Commit(folder, New, _ =>
        {
            Dictionary<string, string> seen = Visible(folder);
            Assert.True(!seen.Except(Earlier).Any() || !seen.Except(New).Any());
            Assert.Equal(renames++ == 0, seen.ContainsKey("run.json"));
        });
        Assert.Equal(Earlier.Count + New.Count, renames);
        AssertHoldsOnly(New, folder);
    }

    [Theory]
    [MemberData(nameof(EachRename))]
    public void A_failed_rename_is_undone_and_the_new_result_kept(int failing)
    {
        string folder = WithEarlierResult();
        SortedDictionary<string, string> before = FolderContent.Read(folder);
        Message refusal = CommitFailing(folder, call => call == failing);

        string kept = Assert.Single(Directory.GetDirectories(folder));
        Assert.Equal("not-moved-in", refusal.Code);
        Assert.Contains("could not be moved: It is in use.", refusal.Text);
        Assert.EndsWith($"as it was. The new result is complete, and is in {kept}.", refusal.Remedy);
        Assert.Equal(before, FolderContent.Read(folder).Where(file => !file.Key.Contains("new-result-")));

        // Later runs leave the kept result alone, and it is a result folder in its own right.
        Commit(folder, New);
        AssertHoldsOnly(New, kept);
        Commit(kept, Earlier);
    }

    [Theory]
    [MemberData(nameof(EachRename))]
    public void A_failure_that_cannot_be_undone_loses_nothing_and_is_known(int failing)
    {
        string folder = WithEarlierResult();
        Message refusal = CommitFailing(folder, call => call >= Math.Max(1, failing));
        Assert.Contains("half replaced", refusal.Remedy);
        Assert.All(Directory.GetDirectories(folder), aside => Assert.Contains(aside, refusal.Remedy));
        AssertHalfReplaced(folder);
    }

    [Theory]
    [MemberData(nameof(EachRename))]
    public void A_kill_at_any_rename_of_a_commit_or_its_undoing_loses_nothing_and_is_known(int failing)
    {
        // A copy of the folder is what a kill at that moment would leave.
        string folder = WithEarlierResult();
        List<string> killed = [];
        CommitFailing(folder, call =>
        {
            killed.Add(CopyOf(folder));
            return call == failing;
        });
        Assert.Equal((2 * failing) + 1, killed.Count);
        Assert.All(killed, AssertHalfReplaced);
    }

    [Theory]
    [InlineData("forecast ~/fit --steps 1")]
    [InlineData("forecast ~/fit/fit.fenrir --steps 1 --out ~/elsewhere")]
    [InlineData("contrast ~/fit --from 1 --to 2")]
    [InlineData("track ~/fit")]
    [InlineData("check ~/fit")]
    [InlineData("export ~/fit --out ~/draws.csv")]
    [InlineData("merge ~/fit --out ~/merged")]
    public void No_command_reads_a_folder_that_is_half_replaced(string command)
    {
        const string Fit = "fit ~/counts.csv --time t --draws 16 --warmup 10 --no-report --out ~/fit";
        Folder.Write("counts.csv", "t,a,b\n1,5,6\n2,7,4\n3,6,6\n");
        Succeed(Fit);
        CommitFailing(Folder["fit"], call => call > 0);
        Assert.True(File.Exists(Folder["fit/fit.fenrir"]));

        (int code, _, string errors) = Run(command);
        Assert.Equal(2, code);
        Assert.Contains("half replaced", errors);
        Succeed(Fit);
        Succeed(command);
    }

    [Fact]
    public void A_file_that_was_edited_after_a_kill_is_not_replaced()
    {
        string folder = WithEarlierResult();
        CommitFailing(folder, call => call == Earlier.Count + 1 || call == Earlier.Count + 2);
        Assert.Equal("new states", Visible(folder)["states.csv"]);
        File.WriteAllText(Path.Combine(folder, "states.csv"), "edited");
        Assert.Equal("file-in-the-way", Assert.Throws<InputException>(() => Begin(folder)).Refusal.Code);
    }

    [Theory]
    [InlineData("states.csv")]
    [InlineData("report.html")]
    public void A_file_that_changes_or_appears_during_the_work_stops_the_commit(string name)
    {
        string folder = WithEarlierResult();
        using (StagedFolder staged = Begin(folder))
        {
            Fill(staged, New);
            File.WriteAllText(Path.Combine(folder, name), "mine");
            Assert.StartsWith(Path.Combine(folder, name), Assert.Throws<CommitException>(staged.Commit).Message);
        }

        Assert.Equal(new Dictionary<string, string>(Earlier) { [name] = "mine" }, Visible(folder));
        AssertHoldsOnly(New, Directory.GetDirectories(folder).Single());
    }

    [Fact]
    public void Unfinished_work_is_deleted_once_its_run_is_dead()
    {
        string folder = WithEarlierResult();
        using StagedFolder living = Begin(folder);
        Fill(living, New);
        string killed = CopyOf(folder);

        Begin(killed).Dispose();
        AssertHoldsOnly(Earlier, killed);

        Begin(folder).Dispose();
        living.Commit();
        Assert.Equal(New, Visible(folder));
    }

    [Fact]
    public void Runs_that_commit_at_once_take_turns()
    {
        string folder = WithEarlierResult();
        Parallel.For(0, 8, run => Commit(folder, New.ToDictionary(file => file.Key, _ => $"run {run}")));
        Assert.Equal(New.Count, Visible(folder).Count);
        Assert.Single(Visible(folder).Values.Distinct());
        Assert.Empty(Directory.GetDirectories(folder));
    }

    private static Dictionary<string, string> Visible(string folder) =>
        Directory
            .GetFiles(folder)
            .Where(path => !Path.GetFileName(path).StartsWith('.'))
            .ToDictionary(path => Path.GetFileName(path), File.ReadAllText);

    private static void AssertHoldsOnly(Dictionary<string, string> files, string folder)
    {
        Assert.Equal(files, Visible(folder));
        Assert.Equal(files.Keys.Append(".fenrir-files").Order(), FolderContent.Read(folder).Keys.Order());
        Assert.Empty(Directory.GetDirectories(folder));
    }

    /// <summary>It is refused, every file of both results is in view, and another fit makes it whole.</summary>
    private static void AssertHalfReplaced(string folder)
    {
        Assert.Equal("half-replaced", Assert.Throws<InputException>(() => FitFile.Open(folder)).Refusal.Code);
        string[] aside = Directory.GetDirectories(folder, "*-result-*");
        Assert.Empty(Earlier.Concat(New).Except(aside.Append(folder).SelectMany(Visible)));

        Commit(folder, New);
        Assert.Equal(New, Visible(folder));
        Assert.False(File.Exists(Path.Combine(folder, FitFile.HalfReplacedMark)));
        Assert.Equal(aside.Order(), Directory.GetDirectories(folder).Order());
    }

    private static void Fill(StagedFolder staged, Dictionary<string, string> files)
    {
        foreach ((string name, string text) in files)
        {
            File.WriteAllText(staged.PathFor(name), text);
        }
    }

    private static StagedFolder Begin(string folder) => new(folder, ResultKind.Fit, []);

    /// <summary>The action is given the number of each rename, from 0, before it is made.</summary>
    private static void Commit(string folder, Dictionary<string, string> files, Action<int> beforeRename = null)
    {
        int calls = 0;
        using var staged = new StagedFolder(folder, ResultKind.Fit, [])
        {
            Rename = (from, to) =>
            {
                beforeRename?.Invoke(calls++);
                File.Move(from, to);
            },
        };
        Fill(staged, files);
        staged.Commit();
    }

    private static Message CommitFailing(string folder, Predicate<int> fails)
    {
        return Assert.Throws<CommitException>(() => Commit(folder, New, FailIfChosen)).Refusal;

        void FailIfChosen(int call)
        {
            if (fails(call))
            {
                throw new IOException("It is in use.");
            }
        }
    }

    private string NextFolder() => Folder[$"folder{++folders}"];

    private string WithEarlierResult()
    {
        string folder = NextFolder();
        Commit(folder, Earlier);
        return folder;
    }

    private string CopyOf(string folder)
    {
        string copy = NextFolder();
        FolderContent.Copy(folder, copy);
        return copy;
    }
}
