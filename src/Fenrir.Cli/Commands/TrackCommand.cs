using System.Collections.Concurrent;
using System.CommandLine;
using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>Streams rows through a tracker for each series.</summary>
internal static class TrackCommand
{
    /// <summary>Rows with so many counts in all are tracked before their results are handed on to be written.</summary>
    private const int CountsAtOnce = 2048;

    /// <summary>How long a stopped run waits for its last results to be read.</summary>
    private static readonly TimeSpan LastWords = TimeSpan.FromSeconds(0.2);

    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "track",
            "Update a saved fit's estimate with each row of standard input, and print how surprising that row is."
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
    /// Reading, tracking and writing have a thread each. Neither a read nor a write can be cancelled, so a signal is
    /// answered from this one.
    /// </summary>
    private static void Run(Terminal terminal, FittedTable fitted, RowTracker rows)
    {
        CancellationToken signal = terminal.Cancellation;
        int rowsAtOnce = Math.Max(1, CountsAtOnce / fitted.Categories.Count);
        IEnumerable<TrackerReport[]> Track() =>
            from batch in Ahead(new RowStream(terminal.Input, fitted).ReadBatches, signal)
            from some in batch.Chunk(rowsAtOnce)
            select some.TakeWhile(_ => !signal.IsCancellationRequested)
                .Select(rows.Take)
                .OfType<TrackerReport>()
                .ToArray();

        // The results of rows that were taken are written even after a signal.
        Task writing = LongCall.RunAsync(
            _ => Write(terminal, fitted, Ahead(Track, CancellationToken.None)),
            CancellationToken.None
        );
        WaitHandle done = ((IAsyncResult)writing).AsyncWaitHandle;
        WaitHandle.WaitAny([done, signal.WaitHandle]);
        if (done.WaitOne(LastWords) && writing.Exception?.InnerException is not OperationCanceledException)
        {
            writing.GetAwaiter().GetResult();
        }
    }

    /// <summary>Makes batches a little ahead, on another thread.</summary>
    private static IEnumerable<T> Ahead<T>(Func<IEnumerable<T>> make, CancellationToken signal)
    {
        var queue = new BlockingCollection<T>(boundedCapacity: 2);
        Task making = LongCall.RunAsync(
            _ =>
            {
                try
                {
                    foreach (T batch in make())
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
        foreach (T batch in queue.GetConsumingEnumerable(signal))
        {
            yield return batch;
        }

        making.GetAwaiter().GetResult();
    }

    /// <summary>Each batch is sent on at once, since a reader may be waiting for it.</summary>
    private static void Write(Terminal terminal, FittedTable fitted, IEnumerable<TrackerReport[]> batches)
    {
        using var output = new TrackOutput(terminal.Output, fitted.Categories);
        foreach (TrackerReport[] batch in batches)
        {
            Array.ForEach(batch, output.Write);
            output.Flush();
        }
    }
}
