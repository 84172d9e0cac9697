using System.CommandLine;

namespace Fenrir.Cli;

/// <summary>Where a table has its counts, and which of them to read.</summary>
internal sealed class LayoutFlags : OptionFlags
{
    public LayoutFlags(Command command)
        : base(command)
    {
        Many("--ignore", "COL", "Columns or categories to leave out.", (options, names) =>
            options with
            {
                Ignore = [.. options.Ignore, .. names],
            }
        );
        Text(
            "--samples",
            "FILE",
            "A sample sheet, which gives the time, series and covariates of each sample id.",
            (options, path) => options with { Samples = path }
        );
        Text(
            "--category",
            "COL",
            "In a long table, the column that names the category. Without --count, each row counts 1.",
            (options, name) => options with { Category = name, Count = null }
        );
        Text("--count", "COL", "In a long table, the column that holds the count.", (options, name) =>
            options with
            {
                Count = name,
            }
        );
        Text(
            "--total",
            "COL|N",
            "The column of sample sizes, or one size for all, which turns proportions into counts.",
            (options, name) => options with { Total = name }
        );
        Text(
            "--shares-as",
            "percent|proportion",
            "With --total: the unit of the values, if their sums do not show it.",
            (options, unit) => options with { SharesAs = unit }
        );
        Text(
            "--out-of",
            "COL",
            "The column of sample sizes, where only some categories were counted. The rest is \"other\".",
            (options, name) => options with { OutOf = name }
        );
        Switch(
            "--cumulative",
            "The counts are running totals: take the rise from each time to the next.",
            (options, on) => options with { Cumulative = on }
        );
        Text("--rank", "RANK", "Pool taxa to a rank, from domain to species, by their lineages.", (options, rank) =>
            options with
            {
                Rank = rank,
            }
        );
        Text(
            "--taxonomy",
            "FILE",
            "The lineages for --rank, from QIIME 2 or DADA2, if the table lacks them.",
            (options, path) => options with { Taxonomy = path }
        );
        Many(
            "--where",
            "COL=VALUE",
            "Keep only these rows. Several values for one column mean any of them.",
            (options, conditions) => options with { Where = conditions }
        );
        Text(
            "--samples-in",
            "rows|columns",
            "Whether each sample is a row or a column, if the file does not show it.",
            (options, side) => options with { SamplesIn = side }
        );
        Text("--label", "LABEL", "The label to read from a mothur .shared file.", (options, label) =>
            options with
            {
                Label = label,
            }
        );
        Switch("--missing-as-zero", "Read an empty or NA count as 0.", (options, on) =>
            options with
            {
                MissingAsZero = on,
                MissingAsUnasked = false,
            }
        );
        Switch(
            "--missing-as-unasked",
            "Read a missing count as not measured, as for a party that a poll did not ask about.",
            (options, on) => options with { MissingAsUnasked = on, MissingAsZero = false }
        );
        Switch("--skip-bad-rows", "Leave out the rows that cannot be read, and list them.", (options, on) =>
            options with
            {
                SkipBadRows = on,
            }
        );
        Many(
            "--accept",
            "CODE",
            "Read a table that was refused as suspicious but is right. Give the code, such as running-totals.",
            (options, codes) => options with { Accept = [.. options.Accept, .. codes] }
        );
        command.Validators.Add(parsed =>
        {
            if (parsed.GetValue<bool>("--missing-as-zero") && parsed.GetValue<bool>("--missing-as-unasked"))
            {
                parsed.AddError("Give only one of --missing-as-zero and --missing-as-unasked.");
            }
        });
    }
}
