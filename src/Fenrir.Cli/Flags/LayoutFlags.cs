using System.CommandLine;
using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>Where a table has its counts, and which of them to read.</summary>
internal sealed class LayoutFlags(Command command)
{
    private readonly Option<string[]> ignore = command.Many("--ignore", "COL", "Columns or categories to leave out.");
    private readonly Option<string> samples = command.Text(
        "--samples",
        "FILE",
        "A sample sheet, which gives the time, series and covariates of each sample id."
    );
    private readonly Option<string> category = command.Text(
        "--category",
        "COL",
        "In a long table, the column that names the category. Without --count, each row counts 1."
    );
    private readonly Option<string> count = command.Text(
        "--count",
        "COL",
        "In a long table, the column that holds the count."
    );
    private readonly Option<string> total = command.Text(
        "--total",
        "COL",
        "The column of sample sizes, which turns proportions or percentages into counts."
    );
    private readonly Option<string> rank = command.Text(
        "--rank",
        "RANK",
        "Pool taxa to a rank, from domain to species, by their lineages or the file's taxonomy."
    );
    private readonly Option<string[]> where = command.Many(
        "--where",
        "COL=VALUE",
        "Keep only these rows. Several values for one column mean any of them."
    );
    private readonly Option<string> samplesIn = command.Text(
        "--samples-in",
        "rows|columns",
        "Where the samples of a wide table are, if the file does not show it."
    );
    private readonly Option<string> label = command.Text(
        "--label",
        "LABEL",
        "The label to read from a mothur .shared file."
    );

    // Unlike a switch, it may be followed by true or false.
    private readonly Option<bool> missingAsZero = command.Declare(
        new Option<bool>("--missing-as-zero") { Description = "Read an empty or NA count as 0." }
    );
    private readonly Option<bool> missingAsUnasked = command.Switch(
        "--missing-as-unasked",
        "Read an empty or NA count as a category that the sample did not ask about."
    );

    public string? SampleSheet(ParseResult parsed) => parsed.GetValue(samples);

    /// <summary>New rows are laid out as the fit's table was, unless these flags say otherwise.</summary>
    public SourceColumns Apply(ParseResult parsed, SourceColumns fitted) =>
        fitted with
        {
            Ignore = [.. fitted.Ignore, .. parsed.GetValue(ignore) ?? []],
            Samples = SampleSheet(parsed),
            Category = parsed.GetValue(category) ?? fitted.Category,
            Count = parsed.GetValue(count) ?? (parsed.Gives(category) ? null : fitted.Count),
            Total = parsed.GetValue(total) ?? fitted.Total,
            Rank = parsed.GetValue(rank) ?? fitted.Rank,
            Where = parsed.Gives(where) ? parsed.GetRequiredValue(where) : fitted.Where,
            SamplesIn = parsed.GetValue(samplesIn) ?? fitted.SamplesIn,
            Label = parsed.GetValue(label) ?? fitted.Label,
            MissingAsZero = parsed.Gives(missingAsZero)
                ? parsed.GetValue(missingAsZero)
                : fitted.MissingAsZero && !parsed.Gives(missingAsUnasked),
            MissingAsUnasked =
                parsed.Gives(missingAsUnasked) || (fitted.MissingAsUnasked && !parsed.Gives(missingAsZero)),
        };
}
