using System.Runtime.Versioning;
using Fenrir.IO;

namespace Fenrir.Cli.Tests;

/// <summary>Who can open a result after it has been replaced, and while it is being written.</summary>
[UnsupportedOSPlatform("windows")]
public class PrivacyTests : ToolFixture
{
    private const string Fit = "fit ~/counts.csv --time t --draws 16 --warmup 10";

    public PrivacyTests()
    {
        Folder.Write("counts.csv", "t,a,b\n1,5,6\n2,7,4\n3,6,6\n");
        Succeed($"{Fit} --no-report --out ~/fit");
    }

    [SkippableFact]
    public void Each_file_of_a_result_keeps_its_mode_and_a_new_one_is_as_private_as_any()
    {
        SetMode("fit/fit.fenrir", "600");
        SetMode("fit/states.csv", "666");
        SetMode("fit/run.json", "440");
        Succeed($"{Fit} --seed 2 --out ~/fit");
        Assert.Equal("600 666 440 600", Modes("fit/fit.fenrir", "fit/states.csv", "fit/run.json", "fit/report.html"));
        Assert.Equal(Modes("counts.csv"), Modes("fit/parameters.csv"));
    }

    [SkippableFact]
    public void A_saved_fit_that_was_deleted_comes_back_as_private_as_its_tables()
    {
        SetMode("fit/states.csv", "600");
        File.Delete(Folder["fit/fit.fenrir"]);
        Succeed($"{Fit} --no-report --out ~/fit");
        Assert.Equal("600", Modes("fit/fit.fenrir"));
    }

    [SkippableTheory]
    [InlineData("forecast ~/fit --steps 1", "fit/forecast.csv")]
    [InlineData("contrast ~/fit --from 1 --to 2 --out ~/new", "new/contrast.csv")]
    [InlineData("export ~/fit --out ~/draws.csv", "draws.csv")]
    [InlineData("merge ~/fit --no-report --out ~/new", "new/fit.fenrir")]
    public void What_is_made_from_a_fit_is_as_private_as_the_fit(string command, string file)
    {
        Skip.If(OperatingSystem.IsWindows(), "It has no modes.");
        Succeed(command);
        Assert.Equal(Modes("counts.csv"), Modes(file));

        File.Delete(Folder[file]);
        SetMode("fit/fit.fenrir", "600");
        Succeed(command);
        Assert.Equal("600", Modes(file));
    }

    [SkippableFact]
    public void A_tracker_keeps_its_mode()
    {
        Succeed("track ~/fit --state ~/live.tracker", "4,5,5\n");
        SetMode("live.tracker", "600");
        Succeed("track ~/fit --state ~/live.tracker", "5,5,5\n");
        Assert.Equal("600", Modes("live.tracker"));
    }

    [SkippableFact]
    public void Nobody_else_can_open_a_file_while_it_is_written()
    {
        SetMode("fit/states.csv", "640");
        using var staged = new StagedFolder(Folder["fit"], ResultKind.Fit, []);
        Assert.Equal("700", Modes(Path.GetDirectoryName(staged.PathFor("states.csv"))));

        AtomicFile.Write(Folder["fit/states.csv"], stream => Assert.Equal("600", Modes(((FileStream)stream).Name)));
        Assert.Equal("640", Modes("fit/states.csv"));

        using FileStream ofDraws = MappedFloats.CreateFile(bytes: 4);
        Assert.Equal("600", Modes(ofDraws.Name));
    }

    [SkippableFact]
    public void A_file_that_one_group_may_read_is_not_opened_to_another()
    {
        const uint Lab = 4242;
        SetMode("fit/fit.fenrir", "640");
        Libc.TrySetGroup(Folder["fit/fit.fenrir"], Lab);
        Skip.If(Libc.GroupOf(Folder["fit/fit.fenrir"]) != Lab, "It takes root on Linux to give a file any group.");

        Succeed($"{Fit} --out ~/fit");
        Assert.Equal(Lab, Libc.GroupOf(Folder["fit/fit.fenrir"]));
        Assert.NotEqual(Lab, Libc.GroupOf(Folder["fit/report.html"]));
        Assert.Equal("640 600", Modes("fit/fit.fenrir", "fit/report.html"));
    }

    private void SetMode(string file, string octal)
    {
        Skip.If(OperatingSystem.IsWindows(), "It has no modes.");
        File.SetUnixFileMode(Folder[file], (UnixFileMode)Convert.ToInt32(octal, 8));
    }

    private string Modes(params string[] files) =>
        string.Join(' ', files.Select(file => Convert.ToString((int)File.GetUnixFileMode(Folder[file]), 8)));
}
