using System.CommandLine;
using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>The COUNTS argument and the flags that say how to read it.</summary>
internal sealed class TableFlags(Command command, bool timeRequired)
{
    private readonly Argument<string> counts = command.Positional<string>(
        "COUNTS",
        "The table: CSV, TSV, .xlsx, BIOM, .qza or mothur .shared, plain or gzipped.",
        ArgumentArity.ExactlyOne
    );
    private readonly Option<string> time = command.Text(
        "--time",
        "COL",
        "The column of times: numbers or dates.",
        timeRequired
    );
    private readonly Option<string[]> series = command.Many(
        "--series",
        "COL",
        "The columns that together name the series."
    );
    private readonly Option<string[]> ignore = command.Many("--ignore", "COL", "Columns or categories to leave out.");
    private readonly Option<string[]> covariate = command.Many("--covariate", "COL", "Columns to keep as covariates.");
    private readonly Option<string> samples = command.Text(
        "--samples",
        "FILE",
        "A sample sheet, which gives the time, series and covariates of each sample id."
    );
    private readonly Option<string> category = command.Text(
        "--category",
        "COL",
        "In a long table, the column that names the category."
    );
    private readonly Option<string> count = command.Text(
        "--count",
        "COL",
        "In a long table, the column that holds the count."
    );
    private readonly Option<string[]> where = command.Many(
        "--where",
        "COL=VALUE",
        "Keep only these rows. Several values for one column mean any of them."
    );
    private readonly Option<int> top = command.Declare(
        new Option<int>("--top")
        {
            HelpName = "K",
            Description = "Keep K categories in all: the commonest, and last \"other\".",
        }
    );
    private readonly Option<string> samplesIn = command.Text(
        "--samples-in",
        "rows|columns",
        "Where the samples of a wide table are, if the file does not show it."
    );
    private readonly SpellingFlags spelling = new(command);
    private readonly Option<string> encoding = command.Text(
        "--encoding",
        "NAME",
        "The encoding of text that is not Unicode, such as windows-1251."
    );
    private readonly Option<string> sheet = command.Text("--sheet", "NAME", "The worksheet that holds the counts.");
    private readonly Option<string> label = command.Text(
        "--label",
        "LABEL",
        "The label to read from a mothur .shared file."
    );

    // Unlike a switch, it may be followed by true or false.
    private readonly Option<bool> missingAsZero = command.Declare(
        new Option<bool>("--missing-as-zero") { Description = "Read an empty or NA count as 0." }
    );

    /// <param name="parsed">The command line.</param>
    /// <param name="modelCovariates">The columns that the model's regressions name. They need no --covariate.</param>
    public CountTable Read(ParseResult parsed, IEnumerable<string> modelCovariates)
    {
        var options = new TableOptions
        {
            Series = parsed.GetValue(series) ?? [],
            Ignore = parsed.GetValue(ignore) ?? [],
            Covariates = [.. parsed.GetValue(covariate) ?? [], .. modelCovariates],
            Samples = parsed.GetValue(samples),
            Category = parsed.GetValue(category),
            Count = parsed.GetValue(count),
            Where = parsed.GetValue(where) ?? [],
            Top = parsed.GetValue(top),
            SamplesIn = parsed.GetValue(samplesIn),
            DateOrder = spelling.DateOrder(parsed),
            DecimalMark = spelling.DecimalMark(parsed),
            Encoding = parsed.GetValue(encoding),
            Sheet = parsed.GetValue(sheet),
            Label = parsed.GetValue(label),
            MissingAsZero = parsed.GetValue(missingAsZero),
        };
        return CountFile.Read(parsed.GetRequiredValue(counts), parsed.GetValue(time), options: options);
    }

    public string?[] Files(ParseResult parsed) => [parsed.GetValue(counts), parsed.GetValue(samples)];

    /// <summary>What a saved fit remembers of these flags, so that new rows are read the same way.</summary>
    public SourceColumns Columns(ParseResult parsed, Model model) =>
        new(
            parsed.GetRequiredValue(time),
            parsed.GetValue(series) ?? [],
            Ignore: [.. parsed.GetValue(ignore) ?? [], .. UnusedCovariates(parsed, model)],
            PooledOther: parsed.GetValue(top) > 0,
            spelling.DateOrder(parsed),
            spelling.DecimalMark(parsed)
        );

    private IEnumerable<string> UnusedCovariates(ParseResult parsed, Model model) =>
        (parsed.GetValue(covariate) ?? []).Except(model.CovariateNames);
}
