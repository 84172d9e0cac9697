using System.CommandLine;
using System.Net;
using Fenrir.Charts;
using Fenrir.IO;

namespace Fenrir.Cli.Tests;

/// <summary>The tool tells its users of flags, and the library tells its own of options.</summary>
public class FlagWordsTests : ToolFixture
{
    [Fact]
    public void Every_setting_is_worded_as_a_flag_that_exists()
    {
        Command root = Tool.Commands(new Terminal(Stream.Null, Stream.Null, TextWriter.Null, false, default));
        Option[] flags = [.. root.Subcommands.SelectMany(command => command.Options)];
        Assert.All(Enum.GetValues<Setting>(), setting =>
        {
            string[] words = FlagWords.For(setting).Split(' ');
            Option flag = Array.Find(flags, option => option.Name == words[0]);
            Assert.True(flag is not null, $"There is no flag {words[0]}.");
            Assert.All(words.Skip(1), choice => Assert.Contains(choice, flag.HelpName.Split('|')));
        });
    }

    [Fact]
    public void Each_front_end_words_the_mend_in_its_own_way()
    {
        string errors = Run($"fit {Seatbelts} --ignore law petrol_price --draws 40 --warmup 10 --out ~/fit").Errors;
        using Posterior fit = FitFile.Open(Folder["fit"]);
        Report.Write(fit, Folder["library.html"]);

        Assert.All([errors, Verdict("fit/report.html")], text =>
        {
            Assert.Contains("--draws ", text);
            Assert.DoesNotContain("Draws = ", text);
        });
        Assert.Contains("Draws = ", Verdict("library.html"));
        Assert.DoesNotContain("--draws", Verdict("library.html"));
    }

    private string Verdict(string report) =>
        WebUtility.HtmlDecode(File.ReadAllText(Folder[report]).Split("What was fitted")[0]);
}
