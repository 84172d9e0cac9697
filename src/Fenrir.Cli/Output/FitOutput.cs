using System.CommandLine;
using System.Diagnostics;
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
        IEnumerable<Occasion>? steps = parsed.GetValue(everyStep) ? source.Model.EveryStepOf(source.Counts) : null;
        using StagedFolder staged = terminal.Stage(target, ResultKind.Fit, source.Files, source.Fits);

        long inferenceStarted = Stopwatch.GetTimestamp();
        (Posterior fitted, IReadOnlyList<Message> failures) = terminal.WithProgress(parsed.GetValue(quiet), progress =>
            EvenIfUnconverged(() => fit(view, progress))
        );
        using Posterior posterior = fitted;
        view = effectFlags.For(parsed, view, posterior.Model, terminal);
        using Posterior? atEveryStep = steps is null ? null : posterior.WithOccasions(steps);
        Posterior? shown = parsed.GetValue(noTables) ? null : atEveryStep ?? posterior;
        if (shown is not null && NeedsEveryDraw(parsed, shown, view))
        {
            terminal.WithProgress(parsed.GetValue(quiet), progress =>
                shown.DrawStates(progress, terminal.Cancellation)
            );
        }

        double inference = SecondsSince(inferenceStarted);

        var files = new FitFiles(staged, posterior, view, terminal);
        Results results = WriteResults(parsed, files, posterior, shown, source.Columns);
        double drawing = results.Tables?.DrawingTime.TotalSeconds ?? 0;
        inference += drawing;
        IEnumerable<Message> others = posterior
            .Diagnose(terminal.Cancellation)
            .Messages.Where(message => failures.All(failure => failure.Code != message.Code));
        Message[] messages = [.. failures, .. others, .. files.Messages];
        terminal.Say(messages);
        files.WriteRunRecord(messages, new RunSeconds(inference, results.Seconds - drawing, SecondsSince(started)));
        terminal.Commit(staged);
        if (!parsed.GetValue(quiet))
        {
            terminal.Print(
                FitSummary.Describe(posterior, results.Tables?.Proportions, results.Effects, inference, target)
            );
        }

        return failures.Count == 0 ? Tool.Success : Tool.NotConverged;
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

    private static double SecondsSince(long timestamp) => Stopwatch.GetElapsedTime(timestamp).TotalSeconds;

    /// <summary>Where nothing does, the summaries may stream.</summary>
    private bool NeedsEveryDraw(ParseResult parsed, Posterior shown, ResultView view) =>
        shown.Method == FitMethod.Exact
        || !parsed.GetValue(noReport)
        || view.GrowthPer is not null
        || !shown.Effects().IsEmpty;

    /// <summary>Writes all but run.json.</summary>
    private Results WriteResults(
        ParseResult parsed,
        FitFiles files,
        Posterior posterior,
        Posterior? shown,
        SourceColumns columns
    )
    {
        long started = Stopwatch.GetTimestamp();

        // A saved fit holds the verdict. After that, saving mostly waits for the disk, so it runs beside the rest.
        posterior.MeasureConvergence(terminal.Cancellation);
        Task saving = parsed.GetValue(noSave) ? Task.CompletedTask : Task.Run(() => files.WriteDraws(columns));
        double seconds;
        FitSummaries? tables = null;
        IEnumerable<string> effects = [];
        try
        {
            files.WriteParameters();
            if (shown is not null)
            {
                tables = files.WriteTables(shown, parsed.GetValue(quiet));
                effects = files.WriteEffects(shown);
            }

            seconds = SecondsSince(started);
            if (shown is not null && !parsed.GetValue(noReport))
            {
                files.WriteReport();
            }
        }
        finally
        {
            // Even after a failure, the folder must outlive the task that writes in it.
            Task.WaitAny(saving);
        }

        saving.GetAwaiter().GetResult();
        return new Results(seconds, tables, effects);
    }

    /// <param name="Seconds">Those of the summaries, with any drawing that they did.</param>
    /// <param name="Tables">Null if none were asked for.</param>
    /// <param name="Effects">The lines to print on effects.</param>
    private sealed record Results(double Seconds, FitSummaries? Tables, IEnumerable<string> Effects);
}
