using System.CommandLine;
using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>The forecast command.</summary>
internal sealed class ForecastCommand(Command command, Terminal terminal)
{
    private const string SharesFile = "forecast.csv";
    private const string CountsFile = "forecast-counts.csv";
    private const string DrawsFile = "forecast-draws.csv";

    private readonly FitAndTarget places = new(command);
    private readonly Option<int?> steps = command.Optional<int>(
        "--steps",
        "How many steps past each series' last time."
    );
    private readonly Option<string> covariates = command.Text(
        "--covariates",
        "FILE",
        "With --steps: a table with a row of covariates for each step. It may have the fit's series and time columns."
    );
    private readonly Option<string> at = command.Text(
        "--at",
        "FILE",
        "Instead of --steps: a table of times, with the fit's time, series and covariate columns. "
            + "They may lie between samples."
    );
    private readonly Option<long?> depth = command.Optional<long>(
        "--depth",
        "Also write forecast-counts.csv, for samples with this total count."
    );
    private readonly Option<bool> exportDraws = command.Switch(
        "--export-draws",
        "Also write forecast-draws.csv: every draw of the composition, and with --depth of the counts, as export does."
    );
    private readonly Option<long> seed = command.Seed();
    private readonly Option<bool> quiet = command.Quiet();
    private readonly ResourceFlags resources = new(command);
    private readonly SpellingFlags spelling = new(command);

    public static Command Create(Terminal terminal)
    {
        var command = new Command("forecast", "Forecast the composition from a saved fit, and write DIR/forecast.csv.");
        command.SetAction(new ForecastCommand(command, terminal).Run);
        return command;
    }

    private void Run(ParseResult parsed)
    {
        RequireStepsOrTimes(parsed);
        (string source, string target) = places.Read(parsed);
        string?[] inputs = [parsed.GetValue(at), parsed.GetValue(covariates)];
        using StagedFolder staged = terminal.Stage(target, ResultKind.Forecast, inputs, source);

        using SavedFit saved = FitFile.Read(source, resources.Read(parsed), terminal.Cancellation);
        terminal.WarnOf(saved.Posterior);

        var future = new FutureFile(
            saved.Posterior,
            spelling.Apply(parsed, saved.Columns),
            new OwnFlags(command),
            terminal
        );
        using Prediction forecast = terminal.WithProgress(parsed.GetValue(quiet), progress =>
            Forecast(parsed, saved.Posterior, future, progress)
        );
        NoteUnseenSeries(saved.Posterior, forecast);
        List<DrawColumns> tables = [new("composition", forecast.Proportions())];
        Write(staged, SharesFile, tables[^1].Draws);
        if (parsed.GetValue(depth) is long total)
        {
            tables.Add(new("counts", forecast.Counts(total)));
            Write(staged, CountsFile, tables[^1].Draws);
        }

        if (parsed.GetValue(exportDraws))
        {
            staged.Write(DrawsFile, stream => DrawTable.Write(stream, tables, terminal.Cancellation));
        }

        terminal.Commit(staged);
        if (!parsed.GetValue(quiet))
        {
            terminal.Print($"{forecast}.\nThe forecast is in {Path.Combine(target, SharesFile)}.");
        }
    }

    /// <summary>A misspelt name would otherwise get a forecast with no word said.</summary>
    private void NoteUnseenSeries(Posterior fit, Prediction forecast)
    {
        string[] unseen = [.. forecast.Occasions.Select(at => at.Series).Except(fit.Counts.Series)];
        if (unseen.Length > 0)
        {
            terminal.Say(
                ToolCodes.NewSeries.Say(
                    $"The fit has no series {Wording.List(unseen, 4)}, so that forecast is from what all series share.",
                    $"Check the name against {Wording.List(fit.Counts.Series, 4)}."
                )
            );
        }
    }

    private void RequireStepsOrTimes(ParseResult parsed)
    {
        bool bySteps = parsed.Gives(steps) && !parsed.Gives(at);
        bool byTimes = parsed.Gives(at) && !parsed.Gives(steps) && !parsed.Gives(covariates);
        if (!bySteps && !byTimes)
        {
            throw new InputException(
                "Give either --steps N, with --covariates FILE if the model has a regression, or --at FILE."
            );
        }
    }

    private Prediction Forecast(ParseResult parsed, Posterior fit, FutureFile future, IProgress<FitProgress>? progress)
    {
        if (parsed.GetValue(at) is { } timesFile)
        {
            return Predict(future.Times(timesFile));
        }

        int stepCount = parsed.GetValue(steps).GetValueOrDefault();
        if (parsed.GetValue(covariates) is not { } covariatesFile)
        {
            return ForecastWith([]);
        }

        return future.MatchedSteps(covariatesFile, stepCount) is { } matched
            ? Predict(matched)
            : ForecastWith(future.CovariatesInOrder(covariatesFile));

        Prediction Predict(IEnumerable<Occasion> occasions) =>
            fit.Predict(occasions, parsed.GetValue(seed), progress, terminal.Cancellation);

        Prediction ForecastWith(IEnumerable<Covariates> values) =>
            fit.Forecast(stepCount, values, parsed.GetValue(seed), progress, terminal.Cancellation);
    }

    private void Write(StagedFolder staged, string name, Draws draws)
    {
        Summary summary = draws.Summarize(terminal.Cancellation);
        staged.Write(name, stream => ResultTables.WriteByOccasion(stream, null, [("", summary)]));
    }
}
