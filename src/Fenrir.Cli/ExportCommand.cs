using System.CommandLine;
using Fenrir.IO;

namespace Fenrir.Cli;

internal static class ExportCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "export",
            "Write the draws of a saved fit as a .chain,.iteration,.draw table, as R's posterior package reads."
        );
        Argument<string> folder = command.FitFolder();
        Option<string> target = command.Text("--out", "FILE", "The CSV file to write.", required: true);
        Option<string> what = command.Choice(
            "--what",
            "What to write beside the parameters.",
            "parameters",
            "states",
            "composition",
            "log-ratios",
            "covariance"
        );
        var coordinateFlags = new CoordinateFlags(command);
        var resources = new ResourceFlags(command);
        command.SetAction(parsed =>
        {
            if (
                Path.GetFileName(parsed.GetValue(target)) == FitFile.NameInFolder
                || Path.GetFullPath(parsed.GetValue(target)!) == Path.GetFullPath(parsed.GetRequiredValue(folder))
            )
            {
                throw new InputException(
                    $"--out {parsed.GetValue(target)} would replace a saved fit. Name a CSV file."
                );
            }

            Posterior posterior = resources.Load(parsed, parsed.GetRequiredValue(folder)).Posterior;
            Coordinates coordinates = coordinateFlags.Read(parsed, posterior.Counts);
            IEnumerable<(string, Draws)> more = parsed.GetValue(what) switch
            {
                "states" => posterior.StateNames.Select(name => (name, posterior.States(name, coordinates))),
                "composition" => [("composition", posterior.Proportions())],
                "log-ratios" => [("eta", posterior.LogRatios(coordinates))],
                "covariance" =>
                [
                    ("covariance", posterior.Covariance(coordinates, null, terminal.Cancellation).Entries),
                ],
                _ => [],
            };
            AtomicFile.Write(parsed.GetValue(target)!, stream =>
                DrawTable.Write(stream, [("", posterior.Parameters()), .. more], terminal.Cancellation)
            );
        });
        return command;
    }
}
