using System.CommandLine;
using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>The export command: the draws of a saved fit, for R.</summary>
internal sealed class ExportCommand(Command command, Terminal terminal)
{
    private readonly Argument<string> folder = command.FitFolder();
    private readonly Option<string> file = command.Text("--out", "FILE", "The CSV file to write.", required: true);
    private readonly Option<string> what = command.Choice(
        "--what",
        "What to write beside the parameters.",
        "parameters",
        "states",
        "composition",
        "log-ratios",
        "covariance"
    );
    private readonly Option<string> names = command.Choice(
        "--names",
        "How to name the columns: as the data do, or so that R's as_draws_rvars finds the right dimensions.",
        "plain",
        "rvars"
    );
    private readonly CoordinateFlags coordinateFlags = new(command);
    private readonly ResourceFlags resources = new(command);

    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "export",
            "Write the posterior draws of a saved fit as CSV, in the layout of R's posterior package."
        );
        command.SetAction(new ExportCommand(command, terminal).Run);
        return command;
    }

    /// <summary>The folder of the file to write, once the path is known to be fit for one.</summary>
    private static string FolderFor(string target)
    {
        string name = Path.GetFileName(target);
        if (name == FitFile.NameInFolder)
        {
            throw new InputException($"--out {target} would replace a saved fit. Name a CSV file.");
        }

        if (name.Length == 0 || Directory.Exists(target))
        {
            throw new InputException($"'{target}' is a folder. Give the name of a file to write.");
        }

        string parent = Path.GetDirectoryName(Path.GetFullPath(target))!;
        if (!Directory.Exists(parent))
        {
            throw new InputException(
                $"{target} cannot be written: its folder is missing. Create the folder, or choose another."
            );
        }

        return parent;
    }

    private static DrawColumns[] Chosen(string? what, Posterior posterior, Coordinates coordinates) =>
        what switch
        {
            "states" =>
            [
                .. posterior.StateNames.Select(name => new DrawColumns(name, posterior.States(name, coordinates))),
            ],
            "composition" => [new("composition", posterior.Proportions())],
            "log-ratios" => [new("eta", posterior.LogRatios(coordinates))],
            _ => [],
        };

    private void Run(ParseResult parsed)
    {
        string source = FitFile.Locate(parsed.GetRequiredValue(folder));
        string target = parsed.GetRequiredValue(file);
        string name = Path.GetFileName(target);
        using StagedFolder staged = terminal.Stage(FolderFor(target), ResultKind.Export(name), [], source);

        using Posterior posterior = FitFile.Open(source, resources.Read(parsed), terminal.Cancellation);
        terminal.WarnOf(posterior);
        Coordinates coordinates = coordinateFlags.Read(parsed, posterior.Counts);
        string? chosen = parsed.GetValue(what);
        using CovarianceDraws? covariance =
            chosen == "covariance" ? posterior.Covariance(coordinates, null, terminal.Cancellation) : null;
        DrawColumns[] tables = covariance is null
            ? Chosen(chosen, posterior, coordinates)
            : [new("covariance", covariance.Entries)];

        bool forRvars = parsed.GetValue(names) == "rvars";
        staged.Write(name, stream =>
            DrawTable.Write(stream, [new("", posterior.Parameters()), .. tables], forRvars, terminal.Cancellation)
        );
        terminal.Commit(staged);
    }
}
