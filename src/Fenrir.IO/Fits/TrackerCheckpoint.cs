using System.Diagnostics;

namespace Fenrir.IO;

/// <summary>
/// Keeps a <see cref="TrackerSet"/> in a file. Threads of its own add the series that have changed, twice a second, so
/// a kill at any moment loses at most the last second and leaves a file that opens. Only one can use a file at a time.
/// </summary>
public sealed class TrackerCheckpoint : IDisposable
{
    /// <summary>Half of what a kill may lose, which leaves the other half for the writing.</summary>
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(0.5);

    private readonly string path;
    private readonly TrackerSet trackers;
    private readonly Action<Message> tell;
    private readonly TrackerJournal journal;
    private readonly CancellationTokenSource closing = new();
    private readonly Lock compacting = new();
    private readonly Task[] threads;

    /// <summary>Compacting replaces the file, so the lock is on another beside it.</summary>
    private readonly FileStream inUse;

    private TrackerCheckpoint(
        string path,
        TrackerSet trackers,
        Action<Message> tell,
        FileStream inUse,
        TrackerJournal journal
    )
    {
        this.path = path;
        this.trackers = trackers;
        this.tell = tell;
        this.inUse = inUse;
        this.journal = journal;
        threads =
        [
            Repeat(() => journal.TryAppend()),
            Repeat(() => CompactIf(() => journal.IsWasteful || journal.IsLost, closing.Token)),
        ];
    }

    /// <summary>
    /// Restores trackers from a file if it exists, and from then on keeps them there. A file from an earlier fit is
    /// started afresh if this fit has reached the last time of each of its series, and is otherwise refused.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="trackers">If the file holds any series, these must have had no sample yet.</param>
    /// <param name="messages">
    /// Hears of a fresh start, and on another thread of a save that failed and will be tried again. Without it they go
    /// to standard error.
    /// </param>
    /// <param name="cancellation">Stops the opening.</param>
    public static TrackerCheckpoint Open(
        string path,
        TrackerSet trackers,
        Action<Message>? messages = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        ArgumentNullException.ThrowIfNull(trackers);
        messages ??= message => Console.Error.WriteLine(message.Labelled());
        FileStream inUse = TakeLock(path);
        bool isWatching = false;
        try
        {
            TrackerSnapshot[] saved = File.Exists(path) ? [.. TrackerFile.Read(path, cancellation)] : [];
            trackers.WatchChanges();
            isWatching = true;
            Restore(saved, trackers, path, messages);

            // Writing it now shows at once whether it can be kept, and brings it to the newest format.
            var journal = new TrackerJournal(Path.GetFullPath(path), trackers);
            trackers.TakeChanges();
            journal.Compact(cancellation);
            return new TrackerCheckpoint(path, trackers, messages, inUse, journal);
        }
        catch
        {
            if (isWatching)
            {
                trackers.StopWatchingChanges();
            }

            inUse.Dispose();
            throw;
        }
    }

    /// <summary>Returns when every sample that was taken before the call is on the disk.</summary>
    public void Save()
    {
        ObjectDisposedException.ThrowIf(!inUse.CanWrite, this);
        while (!journal.TryAppend())
        {
            CompactIf(() => journal.IsLost, default);
        }
    }

    /// <summary>Saves once more, and frees the file. It throws if that save fails.</summary>
    public void Dispose()
    {
        if (closing.IsCancellationRequested)
        {
            return;
        }

        closing.Cancel();
        try
        {
            Task.WaitAll(threads);
            Save();
        }
        finally
        {
            trackers.StopWatchingChanges();
            inUse.Dispose();
            closing.Dispose();
        }
    }

    private static FileStream TakeLock(string path)
    {
        string name = TrackerJournal.Beside(Path.GetFullPath(path), "lock");
        try
        {
            return new(name, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose);
        }
        catch (IOException) when (File.Exists(name))
        {
            throw Codes.StateInUse.Refuse(
                "Another run is keeping its trackers there, and each would wipe what the other saves.",
                "Send all rows to one run, or give each its own state file.",
                path
            );
        }
        catch (Exception error) when (error is DirectoryNotFoundException or UnauthorizedAccessException)
        {
            throw AtomicFile.Unwritable(path, error);
        }
    }

    private static void Restore(TrackerSnapshot[] saved, TrackerSet trackers, string path, Action<Message> tell)
    {
        if (Array.TrueForAll(saved, trackers.IsOfSameFit))
        {
            trackers.Restore(
                saved is [] || trackers.Count == 0
                    ? saved
                    : throw new InputException(
                        $"{path}: It holds trackers, and those to be kept there have had samples too, so one or the "
                            + "other would be lost. Open it before the first sample, or name a new file."
                    )
            );
            return;
        }

        if (saved.Select(old => Shortfall(old, trackers)).OfType<string>().FirstOrDefault() is { } shortfall)
        {
            throw Codes.StateOfOtherFit.Refuse(
                $"Its trackers came from another fit, and {shortfall}.",
                "Refit with every sample that they have taken, or name a new state file.",
                path
            );
        }

        tell(
            Codes.StateRestarted.Say(
                "Its trackers came from an earlier fit, so they start again from this one.",
                place: path
            )
        );
    }

    /// <summary>What an old tracker knows that those of a new fit do not, if anything.</summary>
    private static string? Shortfall(TrackerSnapshot old, TrackerSet trackers) =>
        (trackers.LastTime(old.Series), old.LastTime) switch
        {
            (_, null) => null,
            (null, _) => $"this one lacks series '{old.Series}'",
            _ when old.Filter.Space.Categories.Intersect(trackers.Categories).All(name => name == CountTable.Other) =>
                "this one has other categories",
            ({ } end, { } last) when end.Mismatch(last) is not null || end < last =>
                $"series '{old.Series}' has reached {last}, while this fit ends at {end}",
            _ => null,
        };

    private void CompactIf(Func<bool> isDue, CancellationToken cancellation)
    {
        lock (compacting)
        {
            if (isDue())
            {
                journal.Compact(cancellation);
            }
        }
    }

    /// <summary>A failure may pass, so it is told once and the work is tried again.</summary>
    private Task Repeat(Action work) =>
        LongCall.RunAsync(
            _ =>
            {
                bool hasFailed = false;
                for (TimeSpan wait = Interval; !closing.Token.WaitHandle.WaitOne(wait); )
                {
                    long start = Stopwatch.GetTimestamp();
                    try
                    {
                        work();
                        hasFailed = false;
                    }
                    catch (OperationCanceledException)
                    {
                        break;
                    }
                    catch (Exception error)
                    {
                        if (!hasFailed)
                        {
                            // A listener that is slow or throws must not end the saving.
                            string text = $"It could not be saved, and will be tried again. {error.Message}";
                            Task.Run(() => tell(Codes.StateNotSaved.Say(text, place: path)), CancellationToken.None);
                        }

                        hasFailed = true;
                    }

                    wait = TimeSpan.FromTicks(Math.Max(0, (Interval - Stopwatch.GetElapsedTime(start)).Ticks));
                }
            },
            CancellationToken.None
        );
}
