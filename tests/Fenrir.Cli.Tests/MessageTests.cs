using System.Net;
using System.Reflection;
using System.Text.Json;

namespace Fenrir.Cli.Tests;

/// <summary>What the tool says of a fit, where it says it, and with which exit code.</summary>
public class MessageTests : ToolFixture
{
    private const string Trial = "~/trial.csv --time day --draws 16 --warmup 10";
    private const string Fit = $"fit {Trial} --no-report --out ~/fit";

    public MessageTests()
    {
        IEnumerable<string> rows = Enumerable
            .Range(0, 24)
            .Select(i => $"s{i % 3},{i / 3},{i % 2},{i % 5},{100 + (i * 37 % 41)},{200 + (i * 29 % 43)}");
        File.WriteAllLines(Folder["trial.csv"], rows.Prepend("subject,day,dose,heat,a,b"));
        Folder.Write(
            "dose.json",
            """{ "components": [{ "kind": "level" }, { "kind": "regression", "covariate": "dose" }] }"""
        );
    }

    [Fact]
    public void With_no_model_file_a_covariate_gets_its_effect()
    {
        Assert.Single(Said($"{Fit} --series subject --covariate dose --ignore heat", "[regression-added]"));
        Assert.StartsWith(",dose,a,", Lines("fit/effects.csv")[1]);
    }

    [Fact]
    public void A_message_reaches_the_console_the_record_and_the_report_and_survives_a_merge()
    {
        const string Flags = "--series subject --covariate dose heat --model ~/dose.json";
        const string Text = "The model does not use 'heat'";

        Assert.StartsWith($"note: {Text}", Assert.Single(Said($"{Fit} {Flags}", "[unused-covariate]")));
        Assert.Single(Said($"score {Trial} --fits 1 {Flags}", Text));
        Assert.Single(Said("merge ~/fit --out ~/merged", Text));
        Assert.Contains(Text, WebUtility.HtmlDecode(File.ReadAllText(Folder["merged/report.html"])));
        Assert.Equal(
            RunRecord("fit").GetProperty("messages").ToString(),
            RunRecord("merged").GetProperty("messages").ToString()
        );
        JsonElement recorded = RunRecord("fit")
            .GetProperty("messages")
            .EnumerateArray()
            .Single(message => message.GetProperty("code").GetString() == "unused-covariate");
        Assert.Equal("note", recorded.GetProperty("severity").GetString());
        Assert.StartsWith("To estimate", recorded.GetProperty("remedy").GetString());
        Assert.DoesNotContain(RecordedWarnings("fit"), warning => warning.Contains(Text));
    }

    [Fact]
    public void The_worst_come_first_and_quiet_keeps_back_the_notes()
    {
        string[] all = Said($"{Fit} --series subject --ignore dose heat", ": ");

        Assert.EndsWith("[not-converged]", all[0]);
        Assert.StartsWith("note: ", all[^1]);
        Assert.All(all, line => Assert.InRange(line.Length, 1, 240));
        Assert.Equal([all[0]], Said($"{Fit} --series subject --ignore dose heat --quiet", ": "));
    }

    [Theory]
    [InlineData("forecast ~/fit --steps 1")]
    [InlineData("check ~/fit --replicates 20")]
    [InlineData("export ~/fit --out ~/draws.csv")]
    [InlineData("track ~/fit")]
    public void A_later_command_recalls_only_a_failed_verdict(string command)
    {
        Succeed($"{Fit} --series subject --ignore dose heat");
        Assert.EndsWith("[unconverged-fit]", Assert.Single(Said(command, ": ")));
    }

    [Fact]
    public void A_fit_that_was_left_to_converge_and_did_not_writes_its_files_and_exits_with_3()
    {
        const string Hopeless =
            "~/trial.csv --time day --series subject --ignore dose heat --method bootstrap --max-evaluations 1";

        (int code, _, string errors) = Run($"fit {Hopeless} --no-report --out ~/fit");

        Assert.Equal(3, code);
        Assert.StartsWith("error: The search for the mode", errors);
        Assert.False(RunRecord("fit").GetProperty("converged").GetBoolean());
        Assert.True(File.Exists(Folder["fit/composition.csv"]));
        Assert.Equal(3, Run($"score {Hopeless} --fits 1").Code);

        Succeed($"fit {Hopeless} --draws 100 --no-report --out ~/fit");
        Assert.False(RunRecord("fit").GetProperty("converged").GetBoolean());
    }

    [Fact]
    public void The_manual_lists_each_code_once()
    {
        IEnumerable<string> codes =
            from assembly in new[] { typeof(Tool), typeof(IO.CountFile), typeof(Model) }.Select(type => type.Assembly)
            from type in assembly.GetTypes()
            from property in type.GetProperties(BindingFlags.Static | BindingFlags.Public)
            where property.PropertyType == typeof(MessageKind)
            select ((MessageKind)property.GetValue(null)).Code;
        IEnumerable<string> listed =
            from page in Directory.GetFiles(Repository.File("docs"), "*messages.md")
            from line in File.ReadLines(page)
            where line.StartsWith("| `", StringComparison.Ordinal)
            select line.Split('`')[1];

        Assert.Equal(codes.Order(), listed.Order());
    }

    [Theory]
    [InlineData("--model ~/dose.json --ignore heat")]
    [InlineData("--model ~/dose.json --ignore heat --covariate DOSE")]
    [InlineData("--ignore dose heat")]
    public void Used_and_ignored_columns_raise_no_alarm(string flags) =>
        Assert.Empty(Said($"{Fit} --series subject {flags}", "covariate"));

    [Theory]
    [InlineData("", false)]
    [InlineData(" --every-cell", true)]
    public void Unresolved_stretches_are_listed_by_category(string flag, bool everyCell)
    {
        Succeed($"{Fit} --series subject --ignore dose heat{flag}");
        Assert.Equal(everyCell, RunRecord("fit").GetProperty("everyCell").GetBoolean());
        Assert.Equal(16, RunRecord("fit").GetProperty("draws").GetInt32());
        IEnumerable<string> listed =
            from category in RunRecord("fit").GetProperty("unresolved").EnumerateArray()
            from stretch in category.GetProperty("stretches").EnumerateArray()
            select $"{category.GetProperty("category")} {stretch.GetProperty("series")} {stretch.GetProperty("to")}";
        Assert.Equal(["a s0 7", "a s1 7", "a s2 7", "b s0 7", "b s1 7", "b s2 7"], listed);
    }

    [Fact]
    public void Subjects_that_are_fitted_as_one_series_are_refused_by_fit_and_told_of_by_inspect()
    {
        string command = $"{Fit} --model ~/dose.json --ignore heat";
        (int code, _, string errors) = Run(command);
        Assert.Equal(2, code);
        Assert.Contains("--accept unnamed-series", errors);
        Assert.StartsWith("note: ", Assert.Single(Said($"{command} --accept unnamed-series", "looks like a series")));
        Assert.StartsWith(
            "warning: ",
            Assert.Single(Said("inspect ~/trial.csv --time day --ignore dose heat", "A fit would be refused"))
        );
    }

    /// <summary>The lines of a successful command's standard error that hold some text.</summary>
    private string[] Said(string command, string text)
    {
        (int code, _, string errors) = Run(command);
        Assert.True(code == 0, errors);
        return [.. errors.Split(Environment.NewLine).Where(line => line.Contains(text, StringComparison.Ordinal))];
    }

    private string[] RecordedWarnings(string folder) =>
        [.. RunRecord(folder).GetProperty("warnings").EnumerateArray().Select(warning => warning.GetString())];
}
