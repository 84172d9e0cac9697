using System.CommandLine;
using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>The COUNTS argument and the flags that say how to read it.</summary>
internal sealed class TableFlags(Command command, bool timeRequired)
{
    private readonly Argument<string> counts = command.Positional<string>(
        "COUNTS",
        "The table: CSV, TSV, .xlsx, Parquet, BIOM or .qza, plain or compressed.",
        ArgumentArity.ExactlyOne
    );
    private readonly Option<string> time = command.Text(
        "--time",
        "COL",
        "The column of times: numbers, dates, weeks, months or quarters. YEAR+WEEK joins columns.",
        timeRequired
    );
    private readonly Option<string[]> series = command.Many(
        "--series",
        "COL",
        "The columns that together name the series."
    );
    private readonly Option<string[]> covariate = command.Many("--covariate", "COL", "Columns to keep as covariates.");
    private readonly LayoutFlags layout = new(command);
    private readonly Option<int> top = command.Declare(
        new Option<int>("--top")
        {
            HelpName = "K",
            Description = "Keep K categories in all: the commonest, and last \"other\".",
        }
    );
    private readonly SpellingFlags spelling = new(command);

    /// <summary>The reading of the table, which knows what the flags left open.</summary>
    private TableRequest? request;

    /// <param name="parsed">The command line.</param>
    /// <param name="modelCovariates">The columns that the model's regressions name. They need no --covariate.</param>
    public CountTable Read(ParseResult parsed, IEnumerable<string> modelCovariates)
    {
        string[] covariates = [.. parsed.GetValue(covariate) ?? [], .. modelCovariates];
        request = new TableRequest(
            parsed.GetValue(time),
            null,
            Given(parsed).ToOptions(covariates, parsed.GetValue(top))
        );
        return TableReader.ReadTable(parsed.GetRequiredValue(counts), request);
    }

    public string?[] Files(ParseResult parsed) => [parsed.GetValue(counts), layout.SampleSheet(parsed)];

    /// <summary>
    /// What a saved fit remembers of the table that was read, so that new rows are read the same way.
    /// </summary>
    public SourceColumns Columns(ParseResult parsed, Model model)
    {
        SourceColumns columns = Given(parsed)
            .AsSettledBy(request ?? throw new InvalidOperationException("No table was read."));
        IEnumerable<string> unusedCovariates = (parsed.GetValue(covariate) ?? []).Except(model.CovariateNames);
        return columns with { Ignore = [.. columns.Ignore, .. unusedCovariates] };
    }

    private SourceColumns Given(ParseResult parsed)
    {
        var named = new SourceColumns(
            parsed.GetValue(time) ?? "",
            parsed.GetValue(series) ?? [],
            Ignore: [],
            PooledOther: parsed.GetValue(top) > 0,
            DateOrder: null,
            DecimalMark: null
        );
        return spelling.Apply(parsed, layout.Apply(parsed, named));
    }
}
