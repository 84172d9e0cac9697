using System.Diagnostics;
using System.Globalization;
using Fenrir.IO;

namespace Fenrir.Cli.Tests;

/// <summary>Tracking from a fit of thirty steady samples, in which `new` is never seen.</summary>
public class TrackTests : ToolFixture
{
    private const string Header = "t,old,mid,new\n";
    private const string WithState = "track ~/fit --state ~/state";

    public TrackTests()
    {
        File.Copy(Repository.Fixture("sweep-before.csv"), Folder["before.csv"]);
        Succeed($"fit ~/before.csv --time t {Quick} --no-report --out ~/fit");
    }

    private static string[] Sweep => File.ReadAllLines(Repository.Fixture("sweep-stream.csv"))[1..];

    [Fact]
    public void A_sweep_is_followed_and_flagged()
    {
        (int code, string output, string errors) = Run("track ~/fit", Input(Sweep));
        Assert.Equal(0, code);
        Assert.Contains("'new'", errors.Split('\n').First(line => line.Contains("time to refit")));

        string[] columns = output.Split('\n')[0].Split(',');
        Assert.Equal("stale", columns[^1]);
        string[][] rows = [.. Rows(output).Select(row => row.Split(','))];
        Assert.Equal("false", rows[0][^1]);
        Assert.All(rows[12..], row => Assert.Equal("true", row[^1]));
        Assert.InRange(rows.Count(Covers), 30, 40);

        bool Covers(string[] row)
        {
            double Cell(string name) => double.Parse(row[Array.IndexOf(columns, name)], CultureInfo.InvariantCulture);
            double abundance = Math.Exp(-17 + (0.3 * Cell("time")));
            double truth = abundance / (1 + Math.Exp(-1) + abundance);
            return Cell("new.q2.5") <= truth && truth <= Cell("new.q97.5");
        }
    }

    [Fact]
    public void A_state_saved_in_the_midst_of_a_sweep_goes_on_the_same()
    {
        string[] whole = Rows(Succeed("track ~/fit", Input(Sweep)));
        string[] first = Rows(Succeed(WithState, Input(Sweep[..20])));
        string[] second = Rows(Succeed(WithState, Input(Sweep[20..])));
        Assert.Equal(whole, first.Concat(second));
    }

    [Fact]
    public void Rows_sent_again_count_once_and_replicates_still_count()
    {
        string[] sent = ["30,363,137,0", "31,2,1,0", "31,359,141,0", "31,2,1,0"];
        string[] later = ["31,350,150,0", "31,2,1,0", "32,369,131,0"];
        string[] once = Rows(Succeed("track ~/fit", Input([.. sent, .. later])));
        Assert.Equal(7, once.Length);

        Succeed(WithState, Input(sent));
        Assert.Empty(Rows(Run(WithState, Input(sent)).Output));
        (_, string output, string errors) = Run(WithState, Input([.. sent, .. later]));
        Assert.Equal(once[4..], Rows(output));
        Assert.Contains("line 5: This sample of series '1' at 31 is already counted", errors);
    }

    [Fact]
    public void The_last_row_of_the_fit_is_not_counted_again()
    {
        string last = Lines("before.csv")[^1];
        Assert.Equal(Succeed("track ~/fit", Input(Sweep[0])), Succeed("track ~/fit", Input(last, Sweep[0])));
    }

    [Fact]
    public void A_state_that_does_not_list_its_samples_warns_of_a_possible_repeat()
    {
        Tracker own = FitFile.Open(Folder["fit"]).Track();
        own.Update(30, [363, 137, 0]);
        TrackerFile.Save([own.Snapshot()], Folder["state"]);
        Assert.Contains("taken as a replicate", Run(WithState, Input(Sweep[0])).Errors);
    }

    [Fact]
    public void A_row_with_many_counts_in_a_new_category_is_refused_and_changes_nothing()
    {
        const string Wider = "t,old,mid,new,newer\n30,363,137,0,2\n";

        (int code, string output, string errors) = Run("track ~/fit", Wider + "31,50,20,0,630\n32,359,141,0,0\n");

        Assert.Equal(2, code);
        Assert.Contains("line 3: 90% of the row's counts are in 'newer'", errors);
        Assert.Contains("line 2: 0.398% of the row's counts were dropped", errors);
        Assert.Equal(Succeed("track ~/fit", Wider + "32,359,141,0,0\n"), output);
    }

    [Fact]
    public void A_leap_in_time_is_refused_and_not_saved_unless_it_is_allowed()
    {
        (int code, _, string errors) = Run(WithState, Input(Sweep[0], "310,359,141,0"));

        Assert.Equal(2, code);
        Assert.Contains("--longest-gap 280", errors);
        Assert.Single(Rows(Succeed(WithState, Input(Sweep[1]))));
        Assert.Single(Rows(Succeed($"{WithState} --longest-gap 280", Input("310,359,141,0"))));
        Assert.Contains("for plain numbers give none", Run($"{WithState} --longest-gap 2y").Errors);
    }

    [Fact]
    public void After_a_refit_the_state_starts_from_that_fit_if_it_has_caught_up()
    {
        Succeed(WithState, Input(Sweep[..30]));
        byte[] saved = File.ReadAllBytes(Folder["state"]);
        Refit(rows: 29);

        (int code, _, string errors) = Run(WithState, Input(Sweep[30]));
        Assert.Equal(2, code);
        Assert.Contains("has reached 59, while this fit ends at 58", errors);
        Assert.Equal(saved, File.ReadAllBytes(Folder["state"]));

        Refit(rows: 30);
        Assert.Equal(Succeed("track ~/fit", Input(Sweep[30])), Succeed(WithState, Input(Sweep[30])));

        void Refit(int rows)
        {
            File.WriteAllLines(Folder["all.csv"], [.. Lines("before.csv"), .. Sweep[..rows]]);
            Succeed($"fit ~/all.csv --time t {Quick} --no-report --out ~/fit");
        }
    }

    [Fact]
    public void A_state_that_another_run_is_using_is_refused()
    {
        using (TrackerCheckpoint.Open(Folder["state"], FitFile.Open(Folder["fit"]).TrackMany()))
        {
            (int code, _, string errors) = Run(WithState, Input(Sweep[0]));
            Assert.Equal(2, code);
            Assert.Contains("[state-in-use]", errors);
        }

        Assert.Single(Rows(Succeed(WithState, Input(Sweep[0]))));
    }

    [SkippableTheory]
    [InlineData("HUP")]
    [InlineData("KILL")]
    public async Task A_signal_keeps_the_rows_so_far(string signal)
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "It sends POSIX signals.");

        // Tests that run under nohup inherit an ignored SIGHUP, so it is set back.
        string executable = Path.Combine(AppContext.BaseDirectory, "Fenrir.Cli");
        var start = new ProcessStartInfo("env", ["--default-signal=HUP", executable, .. Words(WithState)])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using Process tool = Process.Start(start)!;
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        await tool.StandardInput.WriteAsync(Input(Sweep[0]));
        await tool.StandardOutput.ReadLineAsync(patience.Token);
        await tool.StandardOutput.ReadLineAsync(patience.Token);

        // A kill cannot be answered, so it is sent once the row has been saved on the way.
        while (signal == "KILL" && TrackerFile.Load(Folder["state"]).IsEmpty)
        {
            await Task.Delay(50, patience.Token);
        }

        using Process kill = Process.Start("sh", ["-c", $"kill -{signal} {tool.Id}"]);
        await tool.WaitForExitAsync(patience.Token);
        Assert.Equal(signal == "KILL" ? 137 : 0, tool.ExitCode);
        Assert.EndsWith("at 30", TrackerFile.Load(Folder["state"]).Single().Resume().ToString());
    }

    private static string Input(params string[] rows) => Header + string.Join('\n', rows) + "\n";

    private static string[] Rows(string output) => output.Split('\n', StringSplitOptions.RemoveEmptyEntries)[1..];
}
