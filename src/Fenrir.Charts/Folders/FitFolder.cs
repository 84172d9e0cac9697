using System.Diagnostics;
using System.Runtime.CompilerServices;
using Fenrir.IO;

namespace Fenrir.Charts;

/// <summary>Writes the files of one fit. <see cref="FitTables"/> lists its tables.</summary>
internal sealed class FitFolder : IDisposable
{
    private readonly long started = Stopwatch.GetTimestamp();
    private readonly FitAttempt attempt;
    private readonly Posterior posterior;
    private readonly Posterior? atEveryStep;
    private readonly FolderOptions options;
    private readonly IProgress<FitProgress>? progress;
    private readonly CancellationToken cancellation;

    public FitFolder(
        FitAttempt attempt,
        ResultView view,
        FolderOptions options,
        IProgress<FitProgress>? progress,
        CancellationToken cancellation
    )
    {
        this.attempt = attempt;
        posterior = attempt.Fit;
        HasReport = options.HasReport;
        this.options = options;
        this.progress = progress;
        this.cancellation = cancellation;
        atEveryStep = options.EveryStep ? posterior.WithOccasions(posterior.Model.EveryStepOf(posterior.Counts)) : null;
        Results = new FitResults(atEveryStep ?? posterior, view, progress, cancellation);
    }

    public FitResults Results { get; }

    /// <summary>How the table was read, so that new rows are read in the same way.</summary>
    public SourceColumns? Columns { get; init; }

    public bool HasReport { get; init; }

    /// <summary>The time of the run so far, where that is more than the fit's own.</summary>
    public TimeSpan? Elapsed { get; init; }

    /// <summary>Writes every file in an empty folder, run.json last, and returns what that says.</summary>
    public (Message[] Messages, RunSeconds Seconds) Write(string folder)
    {
        if (!options.NoTables && (HasReport || Results.NeedsEveryDraw))
        {
            Results.Fit.DrawStates(progress, cancellation);
        }

        double drawing = SecondsSoFar();
        double summaries = WriteResults(folder) - drawing;
        double streaming = options.NoTables ? 0 : Results.Summaries.DrawingTime.TotalSeconds;
        TimeSpan fitting = posterior.Fit.FittingTime;
        var seconds = new RunSeconds(
            Inference: fitting.TotalSeconds + drawing + streaming,
            Summaries: summaries - streaming,
            Total: (Elapsed ?? fitting).TotalSeconds + SecondsSoFar()
        );

        Message[] messages =
        [
            .. attempt.Messages(cancellation).Concat(Results.Messages).Select(message => message.In(options.Words)),
        ];
        StagedFolder.WriteFile(Path.Combine(folder, RunFile.Name), stream =>
            RunFile.Write(stream, posterior, Results.View.Coordinates, messages, seconds)
        );
        return (messages, seconds);
    }

    public void Dispose() => atEveryStep?.Dispose();

    private double SecondsSoFar() => Stopwatch.GetElapsedTime(started).TotalSeconds;

    /// <summary>Writes all but run.json, and returns the second at which the tables were done.</summary>
    private double WriteResults(string folder)
    {
        // A saved fit holds the verdict. After that, saving mostly waits for the disk, so it runs beside the rest.
        posterior.MeasureConvergence(cancellation);
        Task saving = options.NoSave ? Task.CompletedTask : Task.Run(() => WriteDraws(folder));
        double tablesDone;
        try
        {
            FitTable[] tables = options.NoTables ? [FitTables.Parameters] : FitTables.All;
            foreach (FitTable table in tables.Where(table => table.Applies?.Invoke(Results) ?? true))
            {
                StagedFolder.WriteFile(Path.Combine(folder, table.Name), stream => table.Write(stream, Results));
            }

            tablesDone = SecondsSoFar();
            if (HasReport)
            {
                WriteReport(folder);
            }
        }
        finally
        {
            // Even after a failure, the folder must outlive the task that writes in it.
            Task.WaitAny(saving);
        }

        saving.GetAwaiter().GetResult();
        return tablesDone;
    }

    private void WriteDraws(string folder) =>
        StagedFolder.WriteFile(Path.Combine(folder, FitFile.NameInFolder), stream =>
            FitFile.Write(stream, posterior, Columns, cancellation)
        );

    /// <summary>Never inlined, so that the charting libraries load only when it runs.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void WriteReport(string folder)
    {
        var stated = ReportOptions.Of(Results.View, options.Words);
        Report.WriteWith(stated, posterior, Path.Combine(folder, ResultKind.ReportName), null, cancellation);
    }
}
