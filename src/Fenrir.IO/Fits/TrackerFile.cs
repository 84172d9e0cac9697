using System.Collections.Immutable;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace Fenrir.IO;

/// <summary>Snapshots of trackers in one versioned file, which needs no fit beside it.</summary>
public static class TrackerFile
{
    private static readonly Container Format = new("FENRTRK\n", 1, "tracker file");

    /// <summary>Saves snapshots, beside the target and then over it.</summary>
    public static void Save(IEnumerable<TrackerSnapshot> snapshots, string path)
    {
        // The trackers of one fit share its model and Σ, which are written once.
        TrackerSnapshot[][] groups =
        [
            .. snapshots.GroupBy(snapshot => snapshot.Sigma).Select(group => group.ToArray()),
        ];
        double[][] arrays =
        [
            .. groups.SelectMany(group =>
                group
                    .SelectMany(snapshot => new[] { snapshot.State.Mean, snapshot.State.RowCovariance })
                    .Prepend([.. Matrix.Flatten(Matrix.ToArray(group[0].Sigma.Covariance.Span))])
            ),
        ];
        AtomicFile.Write(path, stream =>
            Format.Write(
                stream,
                json => WriteHeader(json, groups),
                arrays.Sum(array => 8L * array.Length),
                write => Array.ForEach(arrays, array => write(MemoryMarshal.AsBytes(array.AsSpan())))
            )
        );
    }

    /// <summary>Reads the snapshots back. A truncated, damaged or newer file is refused.</summary>
    public static ImmutableArray<TrackerSnapshot> Load(string path) =>
        Format.Read<ImmutableArray<TrackerSnapshot>>(path, (header, length, read) =>
        {
            try
            {
                return [.. header["groups"].Items().SelectMany(group => ReadGroup(group, Next))];
            }
            catch (ArithmeticException)
            {
                throw Format.Damaged(path, "its covariance is not positive definite");
            }

            double[] Next(long count)
            {
                double[] array = (length -= 8 * count) >= 0 ? new double[count] : throw new EndOfStreamException();
                read(MemoryMarshal.AsBytes(array.AsSpan()));
                return array;
            }
        });

    private static void WriteHeader(Utf8JsonWriter json, TrackerSnapshot[][] groups)
    {
        json.WriteString(
            "arrays",
            "for each group, float64 covariance[P][P]; then for each of its trackers, float64 mean[Q][P] and rowCovariance[Q][Q]"
        );
        json.Objects("groups", groups, group =>
        {
            json.Object("model", () => ModelWriter.Write(json, group[0].Space.Model.Fix(group[0].Parameters)));
            json.Texts("categories", group[0].Space.Categories);
            json.WriteNumber("freedom", group[0].Sigma.Freedom);
            json.WriteBoolean("learnsCovariance", group[0].LearnsCovariance);
            json.Objects("trackers", group, snapshot =>
            {
                OccasionJson.Write(json, new Occasion(snapshot.State.Time, snapshot.Series, snapshot.State.Covariates));
                json.Optional("firstTime", snapshot.State.Clock?.First.ToString());
                json.WriteBoolean("monthEnds", snapshot.State.Clock?.MonthEnds ?? false);
            });
        });
    }

    private static TrackerSnapshot[] ReadGroup(JsonPlace group, Func<long, double[]> next)
    {
        ImmutableArray<string> categories = CountTable.CheckCategories(group["categories"].Texts());
        var space = new StateSpace(ModelReader.Read(group["model"]).Resolve(categories.Length, null), categories);
        var sigma = TrackedCovariance.Of(
            next((long)space.Ratios * space.Ratios),
            space.Ratios,
            group["freedom"].Number()
        );
        return Array.ConvertAll(group["trackers"].Items(), tracker =>
        {
            Occasion at = OccasionJson.Read(tracker);
            return new TrackerSnapshot(
                space,
                space.Parameters.Central(),
                sigma,
                group["learnsCovariance"].Flag(),
                at.Series,
                new TrackerState(next((long)space.States * space.Ratios), next(space.States * space.States))
                {
                    Clock = tracker.Find("firstTime") is { } first
                        ? new SeriesClock(first.Text(), space.Model.Step!, tracker["monthEnds"].Flag())
                        : null,
                    Time = at.Time,
                    Covariates = at.Covariates,
                }
            );
        });
    }
}
