using System.ComponentModel;
using System.Diagnostics;

namespace Fenrir.Cli.Tests;

/// <summary>The tool as a process of its own, stopped or starved on the way.</summary>
public class InterruptionTests : ToolFixture
{
    private static readonly string Executable = Path.Combine(AppContext.BaseDirectory, "Fenrir.Cli");
    private readonly string fit = $"fit {Seatbelts} --ignore law petrol_price --no-report --quiet";

    [SkippableTheory]
    [InlineData("INT")]
    [InlineData("TERM")]
    [InlineData("KILL")]
    public async Task A_signal_leaves_the_earlier_result_whole(string signal)
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "It sends POSIX signals.");
        Succeed($"{fit} {Quick} --out ~/fit");
        Dictionary<string, byte[]> before = Contents("fit");

        // A shell that runs the tests in the background leaves SIGINT ignored, so it is set back.
        using Process tool = Start(
            "env",
            ["--default-signal=INT", Executable, .. Words($"{fit} --warmup 50000000 --out ~/fit")]
        );
        while (!IsAtWork(Folder["fit"]) && !tool.HasExited)
        {
            await Task.Delay(20);
        }

        await Start("sh", ["-c", $"kill -{signal} {tool.Id}"]).WaitForExitAsync();
        await tool.WaitForExitAsync();
        Assert.Equal(signal == "KILL" ? 137 : 1, tool.ExitCode);
        Assert.Equal(before, Contents("fit"));

        Succeed(signal == "KILL" ? "forecast ~/fit --steps 1" : "info");
        Assert.Empty(Directory.GetDirectories(Folder["fit"]));
    }

    [SkippableFact]
    public async Task A_signal_ends_a_command_that_waits_for_its_input()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "It sends POSIX signals.");
        await Start("mkfifo", [Folder["table"]]).WaitForExitAsync();
        using Process tool = Start(Executable, Words("fit ~/table --time t --out ~/fit"));

        // Opening it returns once the tool is reading, and it then never ends.
        using var table = new FileStream(Folder["table"], FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        await Start("sh", ["-c", $"kill -TERM {tool.Id}"]).WaitForExitAsync();
        await tool.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(1));

        Assert.Equal(1, tool.ExitCode);
        Assert.Contains("Interrupted", await tool.StandardError.ReadToEndAsync());
        Assert.False(Directory.Exists(Folder["fit"]));
    }

    [SkippableFact]
    public async Task A_full_disk_leaves_the_earlier_result_whole()
    {
        Succeed($"{fit} {Quick} --out ~/fit");
        Directory.CreateDirectory(Folder["disk"]);
        const string Script = """
            mount -t tmpfs -o size=1m tmpfs "$0/disk" && cp -r "$0/fit" "$0/disk" || exit
            "$@"
            echo "exit $?"
            cp -r "$0/disk/fit" "$0/after"
            """;
        string[] onSmallDisk = ["--map-root-user", "--mount", "sh", "-c", Script, Folder.Root];
        string printed = "";
        string errors = "";
        try
        {
            using Process tool = Start("unshare", [.. onSmallDisk, Executable, .. Words($"{fit} --out ~/disk/fit")]);
            errors = await tool.StandardError.ReadToEndAsync();
            printed = await tool.StandardOutput.ReadToEndAsync();
        }
        catch (Win32Exception)
        {
            // No unshare here, so the test is skipped below.
        }

        Skip.If(printed.Length == 0, "It needs a small disk of its own, from unshare and tmpfs.");
        Assert.Equal("exit 1\n", printed);
        Assert.Contains("No space left on device", errors);
        Assert.Contains("Any earlier result is untouched", errors);
        Assert.Equal(Contents("fit"), Contents("after"));
        Assert.Empty(Directory.GetDirectories(Folder["after"]));
    }

    /// <summary>A run has made its hidden folder, and has done with its first check.</summary>
    private static bool IsAtWork(string folder) =>
        Directory.GetFiles(folder, ".in-use", SearchOption.AllDirectories).Length > 0
        && Directory.GetFiles(folder, "*.lock").Length == 0;

    private static Process Start(string program, string[] arguments) =>
        Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardError = true, RedirectStandardOutput = true }
        )!;

    private Dictionary<string, byte[]> Contents(string folder) =>
        Directory.GetFiles(Folder[folder]).ToDictionary(path => Path.GetFileName(path), File.ReadAllBytes);
}
