using System.Buffers;

namespace Fenrir.IO;

/// <summary>
/// A tracker file that grows by what has changed, and is written afresh when most of it is out of date. A part counts
/// only once it is on the disk, so the file is whole at every moment. One thread may compact it while others append.
/// </summary>
internal sealed class TrackerJournal(string path, TrackerSet trackers)
{
    /// <summary>A part holds about so many numbers, which bounds the memory that writing takes.</summary>
    private const int PartNumbers = 1 << 17;

    /// <summary>A small file is not worth writing afresh.</summary>
    private const long LeastWaste = 1 << 20;

    private readonly Lock turn = new();
    private readonly PartWriter appender = new(trackers);

    /// <summary>The series whose changes are not yet in the file. After a failure they are tried again.</summary>
    private readonly HashSet<string> unsaved = [];

    private int parts;
    private long length;
    private long compactLength;

    /// <summary>Whether the file has trebled since it was last written afresh.</summary>
    public bool IsWasteful => Volatile.Read(ref length) > (3 * Volatile.Read(ref compactLength)) + LeastWaste;

    /// <summary>Whether the file must be written afresh, after a failed write or a change by someone else.</summary>
    public bool IsLost
    {
        get
        {
            lock (turn)
            {
                return new FileInfo(path) is var file && (!file.Exists || file.Length != length);
            }
        }
    }

    /// <summary>A file beside it that belongs to its one writer.</summary>
    public static string Beside(string path, string ending) =>
        Path.Join(Path.GetDirectoryName(path), $".{Path.GetFileName(path)}.{ending}");

    /// <summary>Returns whether it could, which it cannot while the file <see cref="IsLost"/>.</summary>
    public bool TryAppend()
    {
        lock (turn)
        {
            if (IsLost)
            {
                return false;
            }

            unsaved.UnionWith(trackers.TakeChanges());
            if (unsaved.Count == 0)
            {
                return true;
            }

            using FileStream file = Open();
            file.Position = length;
            int added = appender.Write(file, unsaved, default);
            file.Flush(flushToDisk: true);

            // If counting them fails the count is in doubt, so the parts must stay.
            (parts, length) = (parts + added, file.Position);
            Container.CountParts(file, parts);
            file.Flush(flushToDisk: true);
            unsaved.Clear();
            unsaved.TrimExcess();
            return true;
        }
    }

    /// <summary>
    /// Writes every series to a new file, and then the parts that were appended meanwhile. Those may be older than what
    /// it has just written, but then their series have changed since, and are in the next part.
    /// </summary>
    public void Compact(CancellationToken cancellation)
    {
        int partsBefore;
        long lengthBefore;
        lock (turn)
        {
            (partsBefore, lengthBefore) = (parts, length);
        }

        (int Parts, long Length) fresh = default;
        long freshLength = 0;
        try
        {
            AtomicFile.Write(path, Write, ownTemporary: Beside(path, "new"));
            (parts, length, compactLength) = (fresh.Parts, fresh.Length, freshLength);
        }
        finally
        {
            if (turn.IsHeldByCurrentThread)
            {
                turn.Exit();
            }
        }

        void Write(FileStream file)
        {
            TrackerFile.WriteGroups(file, [(trackers.Common, [])]);
            int written = new PartWriter(trackers).Write(file, trackers.Names(), cancellation);
            file.Flush(flushToDisk: true);
            freshLength = file.Position;

            // Held until the new file is in place.
            turn.Enter();
            CopyParts(lengthBefore, file);
            fresh = (written + parts - partsBefore, file.Position);
            file.Flush();
            Container.CountParts(file, fresh.Parts);
        }
    }

    private FileStream Open() => new(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Read, 1 << 16);

    private void CopyParts(long from, FileStream target)
    {
        if (from == length)
        {
            return;
        }

        using FileStream old = Open();
        old.SetLength(length);
        old.Position = from;
        old.CopyTo(target);
    }

    /// <summary>One thread's workspace.</summary>
    private sealed class PartWriter(TrackerSet trackers)
    {
        private readonly ArrayBufferWriter<double> numbers = new();
        private readonly FilterState copy = trackers.Common.State.Copy();
        private readonly List<string> forgotten = [];

        /// <summary>Writes series as they are now, and returns the number of parts that it took.</summary>
        public int Write(Stream stream, IEnumerable<string> series, CancellationToken cancellation)
        {
            using IEnumerator<string> names = series.GetEnumerator();
            Func<FilterState, bool> copyState = CopyState;
            bool hasMore = names.MoveNext();
            int written = 0;
            for (; hasMore; written++)
            {
                cancellation.ThrowIfCancellationRequested();
                numbers.ResetWrittenCount();
                forgotten.Clear();
                TrackerFile.WritePart(stream, numbers, NextStates(), forgotten);
            }

            return written;

            IEnumerable<FilterState> NextStates()
            {
                for (; hasMore && numbers.WrittenCount < PartNumbers; hasMore = names.MoveNext())
                {
                    if (trackers.Read(names.Current, copyState))
                    {
                        yield return copy;
                    }
                    else
                    {
                        forgotten.Add(names.Current);
                    }
                }
            }
        }

        private bool CopyState(FilterState state)
        {
            copy.CopyFrom(state);
            return true;
        }
    }
}
