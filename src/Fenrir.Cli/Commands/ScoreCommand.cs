using System.CommandLine;

namespace Fenrir.Cli;

/// <summary>The score command: rolling forecast scores of a model on a table.</summary>
internal sealed class ScoreCommand(Command command, Terminal terminal)
{
    private static readonly ScoringOptions Usual = new();

    private readonly TableFlags table = new(command, timeRequired: true);
    private readonly ModelFlag modelFlag = new(command, "a level with everything learned");
    private readonly Option<double> training = command.Add(
        "--training-share",
        "X",
        "The share of each series that is only fitted.",
        Usual.TrainingShare
    );
    private readonly Option<int> fits = command.Add(
        "--fits",
        "N",
        "How many fits to spread over the rest.",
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
            "Score a model's forecasts of each later sample from the earlier ones, to compare models."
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
        Model model = modelFlag.Read(parsed);
        CountTable counts = table.Read(parsed, model.CovariateNames);

        ForecastScores scores = terminal.WithProgress(parsed.GetValue(quiet), progress =>
            model.ScoreForecasts(counts, options, progress, terminal.Cancellation)
        );
        terminal.Say(scores.Messages);
        terminal.Print(scores.Table());
        if (parsed.GetValue(bySeries))
        {
            terminal.Print(TableBySeries(scores));
        }
    }
}
