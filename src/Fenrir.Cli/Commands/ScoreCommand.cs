using System.CommandLine;

namespace Fenrir.Cli;

/// <summary>The score command: rolling forecast scores of a model on a table.</summary>
internal sealed class ScoreCommand(Command command, Terminal terminal)
{
    private static readonly ScoringOptions Usual = new();

    private readonly TableFlags table = new(command, timeRequired: true);
    private readonly ModelFlag modelFlag = new(command, ModelFlag.OfFit, takesSeveral: true);
    private readonly Option<double> training = command.Add(
        "--training-share",
        "X",
        "The fraction of each series that is used for training alone, and is not scored.",
        Usual.TrainingShare
    );
    private readonly Option<int> fits = command.Add(
        "--fits",
        "N",
        "How many times to fit the model. Between fits, it is updated by a filter.",
        Usual.Fits
    );
    private readonly Option<int> horizon = command.Add(
        "--horizon",
        "N",
        "How many sample times ahead to forecast.",
        Usual.Horizon
    );
    private readonly Option<bool> bySeries = command.Switch("--by-series", "Also print the scores of each series.");
    private readonly MethodFlags method = new(command);
    private readonly Option<bool> quiet = command.Quiet();

    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "score",
            "Compare models by how well they forecast each later sample from the earlier ones."
        );
        command.SetAction(new ScoreCommand(command, terminal).Run);
        return command;
    }

    private static string TableBySeries(ForecastScores scores)
    {
        List<string[]> rows =
        [
            ["series", "forecasts", "log score", "coverage", "last sample"],
        ];
        foreach ((string series, ForecastScores own) in scores.BySeries())
        {
            rows.Add([
                series,
                Wording.Show(own.LogScores.Length),
                Wording.Show(own.LogScore, "F3"),
                Wording.Percent(own.Coverage, "F1"),
                Wording.Show(own.BaselineLogScore, "F3"),
            ]);
        }

        return $"\n{string.Join('\n', Wording.Table(rows))}";
    }

    private void Run(ParseResult parsed)
    {
        var options = new ScoringOptions
        {
            TrainingShare = parsed.GetValue(training),
            Fits = parsed.GetValue(fits),
            Horizon = parsed.GetValue(horizon),
            Fit = method.Read(parsed),
        };
        (string Name, Model Model)[] models = modelFlag.ReadAll(parsed);
        CountTable counts = table.Read(parsed, [.. models.SelectMany(named => named.Model.CovariateNames).Distinct()]);
        (string Name, ForecastScores Scores)[] scored = Array.ConvertAll(models, named =>
            (
                named.Name,
                terminal.WithProgress(parsed.GetValue(quiet), progress =>
                    named.Model.ScoreForecasts(counts, options, progress, terminal.Cancellation)
                )
            )
        );
        bool isOne = scored.Length == 1;
        terminal.Say(counts.Messages);
        terminal.Say(
            from own in scored
            from message in own.Scores.Messages.Except(counts.Messages)
            select isOne
                ? message
                : message with
                {
                    Place = message.Place.Length == 0 ? own.Name : $"{own.Name}, {message.Place}",
                }
        );
        terminal.Print(isOne ? scored[0].Scores.Table() : $"{ScoreComparison.Of(scored)}");
        foreach ((string name, ForecastScores scores) in parsed.GetValue(bySeries) ? scored : [])
        {
            terminal.Print(isOne ? TableBySeries(scores) : $"\n{name}{TableBySeries(scores)}");
        }
    }
}
