using System.Diagnostics;

namespace Fenrir.Cli.Tests;

/// <summary>The tool as a process of its own, with little memory or no temporary folder.</summary>
public class MemoryLimitTests : ToolFixture
{
    private const string HeapLimit = "DOTNET_GCHeapHardLimit";
    private const string NinetySixMegabytes = "0x6000000";

    /// <summary>The draws of its states take 93 MB.</summary>
    private const string Fit =
        "fit ~/data/counts.csv --time time --method bootstrap --draws 2000 --no-report --threads 2";

    public MemoryLimitTests() => Succeed("simulate --categories 30 --steps 400 --covariance full --out ~/data");

    [Fact]
    public void The_default_memory_for_draws_follows_the_limit_of_the_process()
    {
        Succeed($"{Fit} --out ~/free");
        Assert.Equal(0, RunWith(HeapLimit, NinetySixMegabytes, $"{Fit} --out ~/held").Code);
        Assert.Equal(Lines("free/composition.csv"), Lines("held/composition.csv"));

        // So does that of a fit that is loaded.
        Assert.Equal(
            0,
            RunWith(HeapLimit, NinetySixMegabytes, "merge ~/free --no-report --threads 2 --out ~/merged").Code
        );
        Assert.Equal(Lines("free/composition.csv"), Lines("merged/composition.csv"));
    }

    [Fact]
    public void A_missing_temporary_folder_is_named()
    {
        string variable = OperatingSystem.IsWindows() ? "TMP" : "TMPDIR";
        (int code, string errors) = RunWith(variable, Folder["absent"], $"{Fit} --memory 1 --out ~/fit");
        Assert.Equal(2, code);
        Assert.Contains($"there is no folder {Folder["absent"]}", errors);
        Assert.Contains("--memory", errors);
    }

    private (int Code, string Errors) RunWith(string variable, string value, string line)
    {
        var start = new ProcessStartInfo(Path.Combine(AppContext.BaseDirectory, "Fenrir.Cli"), Words($"{line} --quiet"))
        {
            RedirectStandardError = true,
            Environment = { [variable] = value },
        };
        using Process tool = Process.Start(start)!;
        string errors = tool.StandardError.ReadToEnd();
        tool.WaitForExit();
        return (tool.ExitCode, errors);
    }
}
