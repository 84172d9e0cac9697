using System.CommandLine;
using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>The COUNTS argument and the flags that say how to read it. Each command needs an instance of its own.</summary>
internal sealed class TableFlags
{
    private readonly Argument<string> counts = new("COUNTS")
    {
        Description = "The table: CSV, TSV, .xlsx, BIOM, .qza or mothur .shared, plain or gzipped.",
    };
    private readonly Option<string> time = One("--time", "COL", "The column of times: numbers or dates.");
    private readonly Option<string[]> series = Many("--series", "COL", "The columns that together name the series.");
    private readonly Option<string[]> ignore = Many("--ignore", "COL", "Columns or categories to leave out.");
    private readonly Option<string[]> covariate = Many("--covariate", "COL", "Columns to keep as covariates.");
    private readonly Option<string> samples = One(
        "--samples",
        "FILE",
        "A sample sheet, which gives the time, series and covariates of each sample id."
    );
    private readonly Option<string> category = One(
        "--category",
        "COL",
        "In a long table, the column that names the category."
    );
    private readonly Option<string> count = One("--count", "COL", "In a long table, the column that holds the count.");
    private readonly Option<string[]> where = Many(
        "--where",
        "COL=VALUE",
        "Keep only these rows. Several values for one column mean any of them."
    );
    private readonly Option<int> top = new("--top")
    {
        HelpName = "K",
        Description = "Keep K categories in all: the commonest, and last \"other\".",
    };
    private readonly Option<string> samplesIn = One(
        "--samples-in",
        "rows|columns",
        "Where the samples of a wide table are, if the file does not show it."
    );
    private readonly Option<string> dateOrder = One(
        "--date-order",
        "dmy|mdy|ymd",
        "How to read a date such as 2/7/14."
    );
    private readonly Option<string> decimalMark = One(
        "--decimal-mark",
        "point|comma",
        "How to read a number such as 1.234."
    );
    private readonly Option<string> encoding = One(
        "--encoding",
        "NAME",
        "The encoding of text that is not Unicode, such as windows-1251."
    );
    private readonly Option<string> sheet = One("--sheet", "NAME", "The worksheet that holds the counts.");
    private readonly Option<string> label = One("--label", "LABEL", "The label to read from a mothur .shared file.");
    private readonly Option<bool> missingAsZero = new("--missing-as-zero")
    {
        Description = "Read an empty or NA count as 0.",
    };

    public void AddTo(Command command, bool timeRequired)
    {
        time.Required = timeRequired;
        command.Arguments.Add(counts);
        Option[] options =
        [
            time,
            series,
            ignore,
            covariate,
            samples,
            category,
            count,
            where,
            top,
            samplesIn,
            dateOrder,
            decimalMark,
            encoding,
            sheet,
            label,
            missingAsZero,
        ];
        Array.ForEach(options, command.Options.Add);
    }

    /// <param name="parsed">The command line.</param>
    /// <param name="modelCovariates">The columns that the model's regressions name. They need no --covariate.</param>
    public CountTable Read(ParseResult parsed, IEnumerable<string> modelCovariates) =>
        CountFile.Read(parsed.GetRequiredValue(counts), Time(parsed), options: Options(parsed, modelCovariates));

    public string? Time(ParseResult parsed) => parsed.GetValue(time);

    public TableOptions Options(ParseResult parsed, IEnumerable<string> modelCovariates) =>
        new()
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
            DateOrder = parsed.GetValue(dateOrder),
            DecimalMark = parsed.GetValue(decimalMark),
            Encoding = parsed.GetValue(encoding),
            Sheet = parsed.GetValue(sheet),
            Label = parsed.GetValue(label),
            MissingAsZero = parsed.GetValue(missingAsZero),
        };

    public static Option<string[]> Many(string name, string value, string description) =>
        new(name)
        {
            HelpName = value,
            Description = description,
            Arity = ArgumentArity.OneOrMore,
            AllowMultipleArgumentsPerToken = true,
        };

    private static Option<string> One(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };
}
