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
        "Give results at every time step, and not only at the times of samples."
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
        ResultView view = ViewOf(parsed, source.Model, source.Counts);
        FolderOptions options = Contents(parsed);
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
            using var attempt = FitAttempt.Of(() => fit(view, progress));
            Posterior posterior = attempt.Fit;
            using var files = new FitFolder(attempt, view, options, progress, terminal.Cancellation)
            {
                Columns = source.Columns,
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
                !attempt.Failures.IsEmpty
            );
        }
    }

    /// <summary>Has the groups' own folders filled, writes the folder of all, and returns the exit code.</summary>
    public int ProduceEach(
        ParseResult parsed,
        ResultKind kind,
        string?[] files,
        string[] fits,
        long started,
        Func<StagedFolder, IProgress<FitProgress>?, GroupsRun> fill
    )
    {
        TimeSpan Elapsed() => Stopwatch.GetElapsedTime(started);
        string target = parsed.GetRequiredValue(folder);
        using StagedFolder staged = terminal.Stage(target, kind, files, fits);
        GroupsRun run = terminal.WithProgress(parsed.GetValue(quiet), progress => fill(staged, progress));
        GroupsFolder.Write(staged, run, Contents(parsed).HasReport, Elapsed, terminal.Cancellation);
        terminal.Say(GroupsSummary.Messages(run));
        terminal.Commit(staged);
        if (!parsed.GetValue(quiet))
        {
            terminal.Print(GroupsSummary.Describe(run, Elapsed(), target));
        }

        return GroupsSummary.ExitCode(run);
    }

    /// <summary>
    /// How a table's results are to be given. Flags that do not suit it are refused here, before any work.
    /// </summary>
    public ResultView ViewOf(ParseResult parsed, Model model, CountTable counts)
    {
        if (parsed.GetValue(everyStep))
        {
            _ = model.EveryStepOf(counts);
        }

        return effectFlags.Read(
            parsed,
            new(model, counts, SourceColumns.Of(counts), []),
            coordinateFlags.Read(parsed, counts)
        );
    }

    public FolderOptions Contents(ParseResult parsed) =>
        new()
        {
            EveryStep = parsed.GetValue(everyStep),
            NoReport = parsed.GetValue(noReport),
            NoSave = parsed.GetValue(noSave),
            NoTables = parsed.GetValue(noTables),
            SettingWords = FlagWords.For,
        };
}
