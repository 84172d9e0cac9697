namespace Fenrir.Cli.Tests;

/// <summary>Input that is fitted, but perhaps not as the user meant.</summary>
public class WarningTests : ToolFixture
{
    private const string Trial = "~/trial.csv --time day --draws 16 --warmup 10 --quiet";
    private const string Fit = $"fit {Trial} --no-report --out ~/fit";

    public WarningTests()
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

    [Theory]
    [InlineData("--covariate dose --ignore heat", "dose")]
    [InlineData("--covariate dose heat --model ~/dose.json", "heat")]
    public void A_covariate_that_the_model_does_not_use_is_warned_of(string flags, string unused)
    {
        string warning = $"The model does not use the covariate '{unused}'";
        Assert.StartsWith($"warning: {warning}", Assert.Single(Said($"{Fit} --series subject {flags}", "not use")));
        Assert.Contains(RecordedWarnings("fit"), text => text.StartsWith(warning, StringComparison.Ordinal));
        Assert.Single(Said($"score {Trial} --fits 1 --series subject {flags}", $"warning: {warning}"));

        Assert.Single(Said("merge ~/fit --no-report --out ~/merged", $"warning: {warning}"));
        Assert.Equal(RecordedWarnings("fit"), RecordedWarnings("merged"));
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
    public void Subjects_that_are_fitted_as_one_series_are_warned_of()
    {
        string warning = Assert.Single(Said($"{Fit} --model ~/dose.json --ignore heat", "looks like a series"));
        Assert.StartsWith("warning: Check 'subject'", warning);
        Assert.Contains(RecordedWarnings("fit"), warning.Contains);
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
