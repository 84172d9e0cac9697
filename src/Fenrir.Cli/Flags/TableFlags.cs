using System.CommandLine;
using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>The COUNTS argument and the flags that say how to read it.</summary>
internal sealed class TableFlags : OptionFlags
{
    private readonly Argument<string> counts;
    private readonly OptionFlags[] groups;

    public TableFlags(Command command, bool timeRequired)
        : base(command)
    {
        counts = command.Positional<string>(
            "COUNTS",
            "The table: CSV, TSV, .xlsx, Parquet, BIOM or .qza, plain or compressed.",
            ArgumentArity.ExactlyOne
        );
        Add(
            command.Text(
                "--time",
                "COL",
                "The column of times: numbers, dates, weeks, months or quarters. YEAR+WEEK joins columns.",
                timeRequired
            ),
            (options, name) => options with { Time = name }
        );
        Many(
            "--series",
            "COL",
            "The columns that say which series, such as a subject or a place, a sample belongs to.",
            (options, names) => options with { Series = names }
        );
        Many(
            "--covariate",
            "COL",
            "Columns that are covariates. The default model has a regression on each.",
            (options, names) => options with { Covariates = names }
        );
        Add(
            command.Declare(
                new Option<int>("--top")
                {
                    HelpName = "K",
                    Description =
                        "Pool the rarest categories as \"other\", to leave K. Any that is rising fast is kept.",
                }
            ),
            (options, top) => options with { Top = top }
        );
        Text(
            "--revised",
            "FILE",
            "A second table of corrected or new samples. Each replaces any at the same series and time.",
            (options, path) => options with { Revised = path }
        );
        groups = [this, new LayoutFlags(command), new SpellingFlags(command)];
    }

    /// <summary>
    /// What a saved fit remembers of the table that was last read, so that new rows are read the same way.
    /// </summary>
    public SourceColumns Columns
    {
        get => field ?? throw new InvalidOperationException("No table was read.");
        private set;
    }

    /// <param name="parsed">The command line.</param>
    /// <param name="modelCovariates">The columns that the model's regressions name. They need no --covariate.</param>
    /// <param name="doubts">If given, a suspicion is added to these messages, and the reading goes on.</param>
    public CountTable Read(ParseResult parsed, IEnumerable<string> modelCovariates, List<Message>? doubts = null)
    {
        (CountTable table, Columns) = TableReader.Read(
            parsed.GetRequiredValue(counts),
            new(Checked(parsed, modelCovariates)) { Messages = doubts ?? [], IsInspection = doubts is not null }
        );
        return table;
    }

    /// <summary>As <see cref="Read"/>, with a table for each value of a column.</summary>
    public CountGroup[] ReadEach(ParseResult parsed, IEnumerable<string> modelCovariates, string column) =>
        new GroupReader(column, new(Checked(parsed, modelCovariates))).Read(parsed.GetRequiredValue(counts));

    public string?[] Files(ParseResult parsed) =>
        [parsed.GetValue(counts), Given(parsed).Samples, Given(parsed).Taxonomy, Given(parsed).Revised];

    private TableOptions Checked(ParseResult parsed, IEnumerable<string> modelCovariates)
    {
        TableOptions options = Given(parsed);
        return OptionCheck.Checked(options with { Covariates = [.. options.Covariates, .. modelCovariates] });
    }

    private TableOptions Given(ParseResult parsed) =>
        groups.Aggregate(new TableOptions(), (options, group) => group.Apply(parsed, options));
}
