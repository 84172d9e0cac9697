namespace Fenrir.Cli.Tests;

/// <summary>A commit that fails or is killed at each of its renames, and at each rename of the rollback.</summary>
public sealed class StagedFolderTests : IDisposable
{
    private const string Record = ".fenrir-files";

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

    /// <summary>Each earlier file goes out and each new one comes in, and so do their records.</summary>
    private static readonly int Renames = Earlier.Count + New.Count + 2;

    private readonly ScratchFolder scratch = new();
    private readonly List<string> notes = [];
    private int folders;

    public static TheoryData<int> EachRename => [.. Enumerable.Range(0, Renames)];

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_commit_replaces_the_whole_result_and_never_shows_a_mixture()
    {
        string folder = WithEarlierResult();
        int renames = 0;
        Commit(folder, New, (from, to) =>
        {
            Swap.Rename(from, to);
            renames++;
            Dictionary<string, string> seen = Visible(folder);
            Assert.True(!seen.Except(Earlier).Any() || !seen.Except(New).Any());
            Assert.True(!seen.ContainsKey("run.json") || seen.Count == New.Count);
        });
        Assert.Equal(Renames, renames);
        Assert.Equal(New, Visible(folder));
        Assert.Empty(Directory.GetDirectories(folder));
        Assert.Empty(notes);
    }

    [Theory]
    [MemberData(nameof(EachRename))]
    public void A_failed_rename_is_rolled_back_and_the_new_result_kept(int failing)
    {
        string folder = WithEarlierResult();
        string record = File.ReadAllText(Path.Combine(folder, Record));
        var faults = new Faults(call => call == failing);
        string message = Assert.Throws<CommitException>(() => Commit(folder, New, faults.Rename)).Message;

        string kept = AssertBothResultsWhole(folder);
        Assert.Equal(record, File.ReadAllText(Path.Combine(folder, Record)));
        Assert.StartsWith($"{Path.Combine(folder, faults.Refused[0])} could not be moved", message);
        Assert.EndsWith($"as it was. The new result is complete, and is in {kept}.", message);

        // Later runs leave the kept result alone, and it is a result folder in its own right.
        Commit(folder, New);
        Assert.Equal(New, Visible(kept));
        Commit(kept, Earlier);
        Assert.Empty(notes);
    }

    [Theory]
    [MemberData(nameof(EachRename))]
    public void A_failure_at_each_rename_of_the_rollback_is_mended_by_the_next_run(int failing)
    {
        // The rollback undoes each rename that was made, and one more rename hands over the new result.
        int handover = (2 * failing) + 1;
        for (int second = failing + 1; second <= handover; second++)
        {
            string folder = WithEarlierResult();
            var faults = new Faults(call => call == failing || call == second);
            string message = Assert.Throws<CommitException>(() => Commit(folder, New, faults.Rename)).Message;
            Assert.Equal(2, faults.Refused.Count);
            Assert.Contains(Directory.GetDirectories(folder, ".fenrir-*").Single(), message);
            if (second == handover)
            {
                Assert.Contains("as it was", message);
                Assert.Equal(Earlier, Visible(folder));
            }
            else
            {
                Assert.Contains("Do not use the result", message);
                Assert.DoesNotContain("as it was", message);

                // While the fault lasts, another run refuses to start.
                Assert.Throws<CommitException>(() => Begin(folder, new Faults(_ => true).Rename));
            }

            Begin(folder).Dispose();
            string kept = AssertBothResultsWhole(folder);
            Assert.Contains(kept, notes[^1]);
        }
    }

    [Theory]
    [MemberData(nameof(EachRename))]
    public void A_kill_around_any_rename_of_a_commit_or_its_rollback_loses_nothing(int failing)
    {
        // A copy of the folder is what a kill at that moment would leave.
        string folder = WithEarlierResult();
        var faults = new Faults(call => call == failing);
        List<string> killed = [];
        Assert.Throws<CommitException>(() => Commit(folder, New, (from, to) =>
            {
                killed.Add(CopyOf(folder));
                faults.Rename(from, to);
                killed.Add(CopyOf(folder));
            }));

        Assert.All(killed, copy =>
        {
            Begin(copy).Dispose();
            AssertBothResultsWhole(copy);
        });
    }

    [Fact]
    public void Recovery_keeps_a_file_that_was_edited_after_the_kill()
    {
        string folder = WithEarlierResult();
        string killed = null;
        Commit(folder, New, (from, to) =>
        {
            Swap.Rename(from, to);
            killed = CopyOf(folder);
        });
        File.WriteAllText(Path.Combine(killed, "states.csv"), "edited");

        Assert.Throws<InputException>(() => Begin(killed));
        Assert.Equal("edited", Visible(killed)["states.csv"]);
        Assert.Equal(
            "earlier states",
            Visible(Directory.GetDirectories(killed, "earlier-result-*").Single())["states.csv"]
        );
    }

    [Fact]
    public void Files_with_no_record_survive_a_failure_at_each_rename()
    {
        const string Forecast = "series,time,category,mean,sd,q2.5,q50,q97.5\n1,1,a,1,1,1,1,1\n";

        // The earlier file goes out, the record and the new file come in, and the earlier file is handed over.
        for (int failing = 0; failing < 4; failing++)
        {
            string folder = Directory.CreateDirectory(NextFolder()).FullName;
            File.WriteAllText(Path.Combine(folder, "forecast.csv"), Forecast);
            var faults = new Faults(call => call == failing);
            using (var staged = new StagedFolder(folder, ResultKind.Forecast, [], notes.Add, faults.Rename))
            {
                staged.Write("forecast.csv", stream => stream.WriteByte(1));
                Assert.Equal(failing < 3, Xunit.Record.Exception(staged.Commit) is CommitException);
            }

            new StagedFolder(folder, ResultKind.Forecast, [], notes.Add).Dispose();
            Assert.Single(faults.Refused);
            Assert.Contains(Forecast, FolderContent.Read(folder).Values);
        }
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
        Assert.Equal(New, Visible(Directory.GetDirectories(folder).Single()));
    }

    [Fact]
    public void Unfinished_work_is_deleted_once_its_run_is_dead()
    {
        string folder = WithEarlierResult();
        using StagedFolder living = Begin(folder);
        Fill(living, New);
        string killed = CopyOf(folder);

        Begin(killed).Dispose();
        Assert.Empty(Directory.GetDirectories(killed));
        Assert.Equal(Earlier, Visible(killed));

        Begin(folder).Dispose();
        living.Commit();
        Assert.Equal(New, Visible(folder));
    }

    [Fact]
    public void Runs_that_commit_at_once_take_turns()
    {
        string folder = WithEarlierResult();
        StagedFolder[] runs = [.. Enumerable.Range(0, 8).Select(_ => Begin(folder))];
        Parallel.For(0, runs.Length, run =>
        {
            using StagedFolder staged = runs[run];
            Fill(staged, New.ToDictionary(file => file.Key, _ => $"run {run}"));
            staged.Commit();
        });
        Assert.Equal(New.Count, Visible(folder).Count);
        Assert.Single(Visible(folder).Values.Distinct());
    }

    private static Dictionary<string, string> Visible(string folder) =>
        Directory
            .GetFiles(folder)
            .Where(path => !Path.GetFileName(path).StartsWith('.'))
            .ToDictionary(path => Path.GetFileName(path), File.ReadAllText);

    /// <summary>The earlier result is in place and the new one in the only subfolder, which is returned.</summary>
    private static string AssertBothResultsWhole(string folder)
    {
        Assert.Equal(Earlier, Visible(folder));
        string kept = Assert.Single(Directory.GetDirectories(folder));
        Assert.StartsWith("new-result-", Path.GetFileName(kept));
        Assert.Equal(New, Visible(kept));
        return kept;
    }

    private static void Fill(StagedFolder staged, Dictionary<string, string> files)
    {
        foreach ((string name, string text) in files)
        {
            File.WriteAllText(staged.PathFor(name), text);
        }
    }

    private StagedFolder Begin(string folder, Renamer rename = null) =>
        new(folder, ResultKind.Fit, [], notes.Add, rename);

    private void Commit(string folder, Dictionary<string, string> files, Renamer rename = null)
    {
        using StagedFolder staged = Begin(folder, rename);
        Fill(staged, files);
        staged.Commit();
    }

    private string NextFolder() => scratch[$"folder{++folders}"];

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

    /// <summary>Refuses the renames whose numbers, counted from 0, are chosen.</summary>
    private sealed class Faults(Predicate<int> fails)
    {
        private int calls;

        public List<string> Refused { get; } = [];

        public void Rename(string from, string to)
        {
            if (fails(calls++))
            {
                Refused.Add(Path.GetFileName(from));
                throw new IOException("It is in use.");
            }

            Swap.Rename(from, to);
        }
    }
}
