using System.CommandLine;
using System.Diagnostics;
using Fenrir.Charts;
using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>The folder that fit and merge write: its flags, its files, and the summary that is printed.</summary>
internal sealed class FitOutput(Command command, Terminal terminal)
{
    private readonly Option<string> folder = command.Text(
        "--out",
        "DIR",
        "The folder for the results. An earlier result in it is replaced once the new one is complete.",
        required: true
    );
    private readonly CoordinateFlags coordinateFlags = new(command);
    private readonly EffectFlags effectFlags = new(command);
    private readonly Option<bool> everyStep = command.Switch(
        "--every-step",
        "Give states at every step, not only at the samples."
    );
    private readonly Option<bool> noReport = command.Switch("--no-report", "Do not write report.html.");
    private readonly Option<bool> noSave = command.Switch(
        "--no-save",
        "Do not save the draws, which forecast, track, check, export and merge need."
    );
    private readonly Option<bool> noTables = command.Switch(
        "--no-tables",
        "Write only the draws, the parameters and run.json, for a chain that is to be merged."
    );
    private readonly Option<bool> quiet = command.Quiet();

    /// <summary>Runs a fit, writes its folder, disposes of the fit, and returns the exit code.</summary>
    public int Produce(
        ParseResult parsed,
        FitSource source,
        long started,
        Func<ResultView, IProgress<FitProgress>?, Posterior> fit
    )
    {
        string target = parsed.GetRequiredValue(folder);
        ResultView view = effectFlags.Read(parsed, source, coordinateFlags.Read(parsed, source.Counts));
        FolderOptions options = Contents(parsed);
        if (options.EveryStep)
        {
            // Too many steps are refused here, before any work.
            _ = source.Model.EveryStepOf(source.Counts);
        }

        using StagedFolder staged = terminal.Stage(target, ResultKind.Fit, source.Files, source.Fits);
        (Message[] messages, string? summary, bool hasFailed) = terminal.WithProgress(parsed.GetValue(quiet), Write);
        terminal.Say(messages);
        terminal.Commit(staged);
        if (summary is not null)
        {
            terminal.Print(summary);
        }

        return hasFailed ? Tool.NotConverged : Tool.Success;

        (Message[], string?, bool) Write(IProgress<FitProgress>? progress)
        {
            (Posterior fitted, IReadOnlyList<Message> failures) = EvenIfUnconverged(() => fit(view, progress));
            using Posterior posterior = fitted;
            using var files = new FitFolder(posterior, view, options, progress, terminal.Cancellation)
            {
                Columns = source.Columns,
                Failures = failures,
                Elapsed = Stopwatch.GetElapsedTime(started),
            };
            (Message[] said, RunSeconds seconds) = files.Write(staged.WorkFolder);
            return (
                [.. said, .. effectFlags.NotesOn(parsed, posterior.Model)],
                parsed.GetValue(quiet)
                    ? null
                    : FitSummary.Describe(
                        posterior,
                        options.NoTables ? null : files.Results,
                        seconds.Inference,
                        target
                    ),
                failures.Count > 0
            );
        }
    }

    /// <summary>The files of a fit that did not converge show what went wrong.</summary>
    private static (Posterior, IReadOnlyList<Message>) EvenIfUnconverged(Func<Posterior> fit)
    {
        try
        {
            return (fit(), []);
        }
        catch (NotConvergedException unconverged)
        {
            return (unconverged.Fit, unconverged.Failures);
        }
    }

    private FolderOptions Contents(ParseResult parsed) =>
        new()
        {
            EveryStep = parsed.GetValue(everyStep),
            NoReport = parsed.GetValue(noReport),
            NoSave = parsed.GetValue(noSave),
            NoTables = parsed.GetValue(noTables),
            SettingWords = FlagWords.For,
        };
}
