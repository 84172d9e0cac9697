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
    private const string ArrayLayout =
        "for each group, float64 covariance[P][P]; then for each of its trackers, "
        + "float64 mean[Q][P], rowCovariance[Q][Q] and watches[D][watchLength]";

    private static readonly Container Format = new("FENRTRK\n", 3, "tracker file");

    /// <summary>Saves snapshots, beside the target and then over it.</summary>
    public static void Save(IEnumerable<TrackerSnapshot> snapshots, string path) =>
        Write(snapshots.Select(snapshot => new SavedTracker(snapshot, null)), path);

    /// <summary>Reads the snapshots back. A truncated, damaged or newer file is refused.</summary>
    public static ImmutableArray<TrackerSnapshot> Load(string path) => [.. Read(path).Select(saved => saved.Snapshot)];

    internal static void Write(IEnumerable<SavedTracker> trackers, string path)
    {
        // The trackers of one fit share its model and Σ, which are written once.
        SavedTracker[][] groups = [.. trackers.GroupBy(saved => saved.Snapshot.Sigma).Select(group => group.ToArray())];
        double[][] arrays = [.. groups.SelectMany(ArraysOf)];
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

    internal static SavedTracker[] Read(string path) => Format.Read(path, (header, length, source) =>
        {
            var arrays = new ArrayReader(length, source);

            // Version 1 has no watches, which is as if they had seen nothing amiss.
            bool hasWatches = header.Find("watchLength")?.Integer() == CategoryWatch.Length;
            try
            {
                return header["groups"].Items().SelectMany(group => ReadGroup(group, arrays, hasWatches)).ToArray();
            }
            catch (ArithmeticException)
            {
                throw Format.Damaged(path, "its covariance is not positive definite");
            }
        });

    private static IEnumerable<double[]> ArraysOf(SavedTracker[] group)
    {
        double[,] covariance = Matrix.ToArray(group[0].Snapshot.Sigma.Covariance.Span);
        yield return Matrix.Flatten(covariance).ToArray();
        foreach (TrackerState state in group.Select(saved => saved.Snapshot.State))
        {
            yield return state.Mean;
            yield return state.RowCovariance;
            yield return WatchNumbers(state).ToArray();
        }
    }

    private static Span<double> WatchNumbers(TrackerState state) =>
        MemoryMarshal.Cast<CategoryWatch, double>(state.Watches.AsSpan());

    private static void WriteHeader(Utf8JsonWriter json, SavedTracker[][] groups)
    {
        json.WriteString("arrays", ArrayLayout);
        json.WriteNumber("watchLength", CategoryWatch.Length);
        json.Objects("groups", groups, group =>
        {
            TrackerSnapshot shared = group[0].Snapshot;
            json.Object("model", () => ModelWriter.Write(json, shared.Space.Model.Fix(shared.Parameters)));
            json.Texts("categories", shared.Space.Categories);
            json.WriteNumber("freedom", shared.Sigma.Freedom);
            json.WriteBoolean("learnsCovariance", shared.LearnsCovariance);
            json.Objects("trackers", group, saved => WriteTracker(json, saved));
        });
    }

    private static void WriteTracker(Utf8JsonWriter json, SavedTracker saved)
    {
        TrackerState state = saved.Snapshot.State;
        OccasionJson.Write(json, new Occasion(state.Time, saved.Snapshot.Series, state.Covariates));
        json.Optional("firstTime", state.Clock?.First.ToString());
        json.WriteBoolean("monthEnds", state.Clock?.MonthEnds ?? false);
        if (saved.LastSamples is not null)
        {
            json.List("lastSamples", saved.LastSamples, json.WriteNumberValue);
        }
    }

    private static SavedTracker[] ReadGroup(JsonPlace group, ArrayReader arrays, bool hasWatches)
    {
        ImmutableArray<string> categories = CountTable.CheckCategories(group["categories"].Texts());
        var space = new StateSpace(ModelReader.Read(group["model"]).Resolve(categories.Length, null), categories);
        double[] parameters = space.Parameters.Central();
        double[] covariance = arrays.Next(space.Ratios, space.Ratios);
        var sigma = TrackedCovariance.Of(covariance, space.Ratios, group["freedom"].Number());
        bool learnsCovariance = group["learnsCovariance"].Flag();
        return Array.ConvertAll(group["trackers"].Items(), ReadTracker);

        SavedTracker ReadTracker(JsonPlace tracker)
        {
            Occasion at = OccasionJson.Read(tracker);
            double[] mean = arrays.Next(space.States, space.Ratios);
            double[] rowCovariance = arrays.Next(space.States, space.States);
            var state = new TrackerState(mean, rowCovariance) { Time = at.Time, Covariates = at.Covariates };
            if (tracker.Find("firstTime") is { } first)
            {
                state.Clock = new SeriesClock(first.Text(), space.Model.Step!, tracker["monthEnds"].Flag());
            }

            if (hasWatches)
            {
                arrays.Next(categories.Length, CategoryWatch.Length).CopyTo(WatchNumbers(state));
            }

            long[]? lastSamples = tracker.Find("lastSamples")?.Items().Select(item => item.Long()).ToArray();
            var snapshot = new TrackerSnapshot(space, parameters, sigma, learnsCovariance, at.Series, state);
            return new SavedTracker(snapshot, lastSamples);
        }
    }

    /// <summary>Checks each array against the bytes left, so that a wrong header cannot ask for huge ones.</summary>
    private sealed class ArrayReader(long bytes, ByteSource source)
    {
        private long bytesLeft = bytes;

        public double[] Next(long rows, long columns)
        {
            bytesLeft -= sizeof(double) * rows * columns;
            if (bytesLeft < 0)
            {
                throw new EndOfStreamException();
            }

            double[] array = new double[rows * columns];
            source(MemoryMarshal.AsBytes(array.AsSpan()));
            return array;
        }
    }
}
