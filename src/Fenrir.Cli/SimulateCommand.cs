using System.CommandLine;
using Fenrir.IO;

namespace Fenrir.Cli;

internal static class SimulateCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "simulate",
            "Simulate counts from a model, and write them to a folder with the true states and parameters."
        );
        var usual = new SimulationOptions();
        Option<string> folder = command.Text(
            "--out",
            "DIR",
            "The folder for counts.csv, true-states.csv and true-parameters.csv.",
            required: true
        );
        Option<string> modelFile = command.Model(
            "a level that drifts gently. Learned parameters are drawn from their priors"
        );
        Option<int> categories = command.Add("--categories", "N", "How many categories.", usual.Categories);
        Option<int> steps = command.Add("--steps", "N", "The samples in each series.", usual.Steps);
        Option<int> series = command.Add("--series", "N", "How many series.", usual.Series);
        Option<long> depth = command.Add("--depth", "N", "The total of each sample.", usual.Depth);
        Option<string> like = command.Text(
            "--like",
            "FILE",
            "Instead of those four: copy the times, covariates and totals of a table in the form that 'fenrir inspect' prints."
        );
        Option<string[]> ignore = TableFlags.Many("--ignore", "COL", "Columns of that table to leave out.");
        command.Add(ignore);
        Option<long> seed = command.Seed();
        var coordinateFlags = new CoordinateFlags(command);
        command.SetAction(parsed =>
        {
            // The defaults of a fit are too wide to give data that look like any real table.
            Model model = parsed.GetValue(modelFile) is { } path
                ? ModelFile.Read(path)
                : Model
                    .Of(Component.Level(0.2))
                    .WithInitialVariance(10)
                    .WithCovariancePrior(CovariancePrior.Exchangeable(0.2));
            Simulation simulation = parsed.GetValue(like) is { } design
                ? model.SimulateLike(
                    CountFile.Read(
                        design,
                        "time",
                        "series",
                        new TableOptions { Covariates = model.CovariateNames, Ignore = parsed.GetValue(ignore) ?? [] }
                    ),
                    parsed.GetValue(seed)
                )
                : model.Simulate(
                    new SimulationOptions
                    {
                        Categories = parsed.GetValue(categories),
                        Steps = parsed.GetValue(steps),
                        Series = parsed.GetValue(series),
                        Depth = parsed.GetValue(depth),
                        Seed = parsed.GetValue(seed),
                    }
                );
            Coordinates coordinates = coordinateFlags.Read(parsed, simulation.Counts);
            StagedFolder.RequireReplaceable(parsed.GetValue(folder)!, ["counts.csv"], "true-states.csv");
            using var staged = new StagedFolder(parsed.GetValue(folder)!);
            CountFile.Write(simulation.Counts, staged.PathFor("counts.csv"));
            staged.Write("true-states.csv", stream => TruthTables.WriteStates(stream, simulation, coordinates));
            staged.Write("true-parameters.csv", stream => TruthTables.WriteParameters(stream, simulation));
            staged.Commit([]);
            terminal.Print(
                $"{simulation}.\nFit them with: fenrir fit {Path.Combine(parsed.GetValue(folder)!, "counts.csv")} --time time --series series{(parsed.GetValue(modelFile) is { } used ? $" --model {used}" : "")} --out fit"
            );
        });
        return command;
    }
}
