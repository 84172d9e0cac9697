using System.CommandLine;
using Fenrir.IO;

namespace Fenrir.Cli;

internal static class ScoreCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "score",
            "Score a model's forecasts of each later sample from the earlier ones, to compare models."
        );
        var usual = new ScoringOptions();
        var table = new TableFlags();
        table.AddTo(command, timeRequired: true);
        Option<string> modelFile = command.Model("a level with everything learned");
        Option<double> training = command.Add(
            "--training-share",
            "X",
            "The share of each series that is only fitted.",
            usual.TrainingShare
        );
        Option<int> fits = command.Add("--fits", "N", "How many fits to spread over the rest.", usual.Fits);
        Option<int> horizon = command.Add("--horizon", "N", "How many sample times ahead to forecast.", usual.Horizon);
        var method = new MethodFlags(command, usual.Fit);
        Option<bool> quiet = command.Quiet();
        command.SetAction(parsed =>
        {
            var options = new ScoringOptions
            {
                TrainingShare = parsed.GetValue(training),
                Fits = parsed.GetValue(fits),
                Horizon = parsed.GetValue(horizon),
                Fit = method.Read(parsed),
            };
            Model model = parsed.GetValue(modelFile) is { } path ? ModelFile.Read(path) : Model.Default;
            CountTable counts = table.Read(parsed, model.CovariateNames);
            terminal.Say("note", counts.Notes);
            ForecastScores scores = terminal.WithProgress(parsed.GetValue(quiet), progress =>
                model.ScoreForecasts(counts, options, progress, terminal.Cancellation)
            );
            terminal.Say("warning", scores.Warnings);
            terminal.Print(scores.Table());
        });
        return command;
    }
}
