using System.CommandLine;
using Fenrir.IO;

namespace Fenrir.Cli;

internal static class ForecastCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("forecast", "Forecast the composition from a saved fit, and write DIR/forecast.csv.");
        Argument<string> folder = command.FitFolder();
        Option<int> steps = command.Add("--steps", "N", "How many steps past each series' last time.", 0);
        Option<string> covariates = command.Text(
            "--covariates",
            "FILE",
            "With --steps: a table with a row of covariates for each step. It may have the fit's series and time columns."
        );
        Option<string> at = command.Text(
            "--at",
            "FILE",
            "Instead of --steps: a table of times, with the fit's time, series and covariate columns. They may lie between samples."
        );
        Option<long> depth = command.Add(
            "--depth",
            "N",
            "Also write forecast-counts.csv, for samples with this total.",
            0L
        );
        Option<long> seed = command.Seed();
        Option<bool> quiet = command.Quiet();
        var resources = new ResourceFlags(command);
        var spelling = new SpellingFlags(command);
        command.SetAction(parsed =>
        {
            bool stepsGiven = parsed.GetResult(steps) is { Implicit: false };
            if (
                stepsGiven == (parsed.GetValue(at) is not null)
                || (!stepsGiven && parsed.GetValue(covariates) is not null)
            )
            {
                throw new InputException(
                    "Give either --steps N, with --covariates FILE if the model has a regression, or --at FILE."
                );
            }

            string source = parsed.GetRequiredValue(folder);
            string target = Directory.Exists(source) ? source : Path.GetDirectoryName(Path.GetFullPath(source))!;
            (Posterior posterior, SourceColumns columns) = resources.Load(parsed, source);
            terminal.Say("warning", posterior.Diagnose(terminal.Cancellation).Warnings);
            columns = spelling.Apply(parsed, columns);
            IEnumerable<Occasion> occasions =
                parsed.GetValue(at) is { } times ? FutureFile.Times(times, posterior, columns)
                : parsed.GetValue(covariates) is { } rows
                    ? FutureFile.Steps(rows, posterior, columns, parsed.GetValue(steps))
                : Horizon.Occasions(posterior.Fit.Problem, parsed.GetValue(steps), []);
            using var staged = new StagedFolder(target);
            Prediction forecast = terminal.WithProgress(parsed.GetValue(quiet), progress =>
                posterior.Predict(occasions, parsed.GetValue(seed), progress, terminal.Cancellation)
            );
            Write("forecast.csv", forecast.Proportions());
            if (parsed.GetResult(depth) is { Implicit: false })
            {
                Write("forecast-counts.csv", forecast.Counts(parsed.GetValue(depth)));
            }

            staged.Commit(["forecast-counts.csv"]);
            if (!parsed.GetValue(quiet))
            {
                terminal.Print($"{forecast}.\nThe forecast is in {Path.Combine(target, "forecast.csv")}.");
            }

            void Write(string name, Draws draws) =>
                staged.Write(name, stream =>
                    ResultTables.WriteByOccasion(
                        stream,
                        null,
                        [("", draws.Summarize(terminal.Cancellation))],
                        diagnostics: false
                    )
                );
        });
        return command;
    }
}
