using System.Collections.Immutable;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace Fenrir.IO;

/// <summary>A tracker as a file holds it.</summary>
/// <param name="Snapshot">The tracker.</param>
/// <param name="LastSamples">A fingerprint of each sample that it took at its last time, if they were noted.</param>
internal sealed record SavedTracker(TrackerSnapshot Snapshot, long[]? LastSamples);

/// <summary>Snapshots of trackers in one versioned file, which needs no fit beside it.</summary>
public static class TrackerFile
{
    private static readonly Container Format = new("FENRTRK\n", TrackerJson.Version, "tracker file");

    /// <summary>Saves snapshots, beside the target and then over it.</summary>
    public static void Save(IEnumerable<TrackerSnapshot> snapshots, string path) =>
        Write(snapshots.Select(snapshot => new SavedTracker(snapshot, null)), path);

    /// <summary>Reads the snapshots back. A truncated, damaged or newer file is refused.</summary>
    public static ImmutableArray<TrackerSnapshot> Load(string path) => [.. Read(path).Select(saved => saved.Snapshot)];

    internal static void Write(IEnumerable<SavedTracker> trackers, string path)
    {
        SavedTracker[][] groups =
        [
            .. trackers.GroupBy(saved => saved.Snapshot.Filter.Common).Select(group => group.ToArray()),
        ];
        double[][] arrays = [.. groups.SelectMany(group => TrackerJson.ArraysOf(SnapshotsOf(group)))];
        long bytes = arrays.Sum(array => (long)sizeof(double) * array.Length);
        AtomicFile.Write(path, stream => Format.Write(stream, json => WriteHeader(json, groups), bytes, WriteArrays));

        void WriteArrays(ByteSink write)
        {
            foreach (double[] array in arrays)
            {
                write(MemoryMarshal.AsBytes(array.AsSpan()));
            }
        }
    }

    internal static SavedTracker[] Read(string path) => Format.Read(path, (header, version, length, source) =>
        {
            var arrays = new ArrayReader(length, source);

            try
            {
                return header["groups"].Items().SelectMany(group => ReadGroup(group, arrays, version)).ToArray();
            }
            catch (ArithmeticException)
            {
                throw Format.Damaged(path, "its covariance is not positive definite");
            }
        });

    private static TrackerSnapshot[] SnapshotsOf(SavedTracker[] group) =>
        Array.ConvertAll(group, saved => saved.Snapshot);

    private static void WriteHeader(Utf8JsonWriter json, SavedTracker[][] groups)
    {
        json.Objects("groups", groups, group => TrackerJson.Write(json, SnapshotsOf(group), place =>
            {
                if (group[place].LastSamples is { } fingerprints)
                {
                    json.List("lastSamples", fingerprints, json.WriteNumberValue);
                }
            }));
    }

    private static IEnumerable<SavedTracker> ReadGroup(JsonPlace group, ArrayReader arrays, int version) =>
        TrackerJson
            .Read(group, arrays.Next, version)
            .Zip(group["trackers"].Items(), (snapshot, keys) =>
                new SavedTracker(snapshot, keys.Find("lastSamples")?.Items().Select(item => item.Long()).ToArray())
            );

    /// <summary>Checks each array against the bytes left, so that a wrong header cannot ask for huge ones.</summary>
    private sealed class ArrayReader(long bytes, ByteSource source)
    {
        private long bytesLeft = bytes;

        public double[] Next(long count)
        {
            bytesLeft -= sizeof(double) * count;
            if (bytesLeft < 0)
            {
                throw new EndOfStreamException();
            }

            double[] array = new double[count];
            source(MemoryMarshal.AsBytes(array.AsSpan()));
            return array;
        }
    }
}
