using System.CommandLine;

namespace Fenrir.Cli;

/// <summary>The flags that make a model compare groups.</summary>
internal sealed class CompareFlags(Command command)
{
    private readonly Option<string> column = command.Text(
        "--compare",
        "COL",
        "Compare this column's groups over time; or, if it changes within a series, before and after each switch."
    );
    private readonly Option<string> against = command.Text(
        "--against",
        "LABEL",
        "The group that the others are compared with. By default the one that all switch from, or the first in order."
    );

    public Model Apply(ParseResult parsed, Model model)
    {
        string? covariate = parsed.GetValue(column) ?? model.Compared?.Covariate;
        string? ofModel = covariate == model.Compared?.Covariate ? model.Compared?.Against : null;
        return covariate is not null ? model.Comparing(covariate, parsed.GetValue(against) ?? ofModel)
            : parsed.Gives(against) ? throw new InputException("--against goes with --compare. Name that column too.")
            : model;
    }
}
