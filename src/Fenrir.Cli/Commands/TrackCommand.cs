using System.Collections.Concurrent;
using System.CommandLine;
using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>Streams rows through a tracker for each series.</summary>
internal static class TrackCommand
{
    /// <summary>How long a stopped run waits for its last results to be read.</summary>
    private static readonly TimeSpan LastWords = TimeSpan.FromSeconds(0.2);

    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "track",
            "Follow new samples from a saved fit: rows on standard input, one result a row on standard output."
        );
        Argument<string> folder = command.FitFolder();
        Option<string> stateFile = command.Text(
            "--state",
            "FILE",
            "Resume from this file if it exists, and keep it up to date, so that a kill loses at most the last second."
        );
        Option<string> longestGap = command.Text(
            "--longest-gap",
            "TIME",
            "Refuse a row that comes later than this after its series' last, such as 2y. By default 50 steps, or 360d "
                + "if that is longer."
        );
        var resources = new ResourceFlags(command);
        var layout = new LayoutFlags(command);
        var spelling = new SpellingFlags(command);
        command.SetAction(parsed =>
        {
            string source = parsed.GetRequiredValue(folder);
            using SavedFit saved = FitFile.Read(source, resources.Read(parsed), terminal.Cancellation);
            terminal.WarnOf(saved.Posterior);
            var trackers = new TrackerSet(saved.Posterior.TrackerStarts(terminal.Cancellation));
            trackers.LongestGap = parsed.GetValue(longestGap) is { } gap ? TimeStep.Parse(gap) : null;
            var fitted = FittedTable.Of(saved.Posterior, spelling.Apply(parsed, layout.Apply(parsed, saved.Columns)));
            using TrackerCheckpoint? state = parsed.GetValue(stateFile) is { } path
                ? TrackerCheckpoint.Open(path, trackers, message => terminal.Say(message), terminal.Cancellation)
                : null;
            terminal.EndsByItself = true;
            var rows = new RowTracker(terminal, saved.Posterior, trackers, new OwnFlags(command));
            Run(terminal, fitted, rows);
            return rows.HasBadRows ? Tool.BadInput : Tool.Success;
        });
        return command;
    }

    /// <summary>
    /// Neither a read nor a write can be cancelled, so each has a thread of its own, and a signal is answered from this
    /// one.
    /// </summary>
    private static void Run(Terminal terminal, FittedTable fitted, RowTracker rows)
    {
        CancellationToken signal = terminal.Cancellation;
        IEnumerable<StreamedRow[]> batches = Ahead(new RowStream(terminal.Input, fitted).ReadBatches, signal);
        Task writing = LongCall.RunAsync(_ => Write(terminal, fitted, batches, rows), CancellationToken.None);
        WaitHandle done = ((IAsyncResult)writing).AsyncWaitHandle;
        WaitHandle.WaitAny([done, signal.WaitHandle]);
        if (done.WaitOne(LastWords) && writing.Exception?.InnerException is not OperationCanceledException)
        {
            writing.GetAwaiter().GetResult();
        }
    }

    /// <summary>Reads a little ahead on another thread.</summary>
    private static IEnumerable<StreamedRow[]> Ahead(Func<IEnumerable<StreamedRow[]>> read, CancellationToken signal)
    {
        var queue = new BlockingCollection<StreamedRow[]>(boundedCapacity: 2);
        Task reading = LongCall.RunAsync(
            _ =>
            {
                try
                {
                    foreach (StreamedRow[] batch in read())
                    {
                        queue.Add(batch, signal);
                    }
                }
                finally
                {
                    queue.CompleteAdding();
                }
            },
            CancellationToken.None
        );
        foreach (StreamedRow[] batch in queue.GetConsumingEnumerable(signal))
        {
            yield return batch;
        }

        reading.GetAwaiter().GetResult();
    }

    /// <summary>
    /// Results are sent on whenever no more rows are in hand, since a reader may be waiting for them.
    /// </summary>
    private static void Write(
        Terminal terminal,
        FittedTable fitted,
        IEnumerable<StreamedRow[]> batches,
        RowTracker rows
    )
    {
        using var output = new TrackOutput(terminal.Output, fitted.Categories);
        foreach (StreamedRow[] batch in batches)
        {
            foreach (StreamedRow row in batch)
            {
                terminal.Cancellation.ThrowIfCancellationRequested();
                if (rows.Take(row) is { } report)
                {
                    output.Write(report);
                }
            }

            output.Flush();
        }
    }
}
