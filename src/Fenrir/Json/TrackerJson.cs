using System.Text.Json;

namespace Fenrir;

/// <summary>
/// Trackers of one fit as they are saved: keys that describe them, and arrays of numbers. They share a model and Σ,
/// which are written once.
/// </summary>
internal static class TrackerJson
{
    /// <summary>The newest version, of tracker files and of snapshots as JSON.</summary>
    public const int Version = 4;

    public const string ArrayLayout =
        "for each group, float64 covariance[P][P]; then for each of its trackers, "
        + "float64 mean[Q][P], rowCovariance[Q][Q] and watches[D][watchLength]";

    /// <param name="json">The writer, inside an object.</param>
    /// <param name="group">The trackers.</param>
    /// <param name="writeMore">Adds keys to the tracker at a place.</param>
    public static void Write(Utf8JsonWriter json, TrackerSnapshot[] group, Action<int>? writeMore = null)
    {
        TrackerSnapshot shared = group[0];
        json.Object("model", () => ModelWriter.Write(json, shared.Space.Model.Fix(shared.Parameters)));
        json.Texts("categories", shared.Space.Categories);
        json.WriteNumber("freedom", shared.Sigma.Freedom);
        json.WriteBoolean("learnsCovariance", shared.LearnsCovariance);
        json.Objects("trackers", group.Index(), tracker =>
        {
            TrackerState state = tracker.Item.State;
            OccasionJson.Write(json, new Occasion(state.Time, tracker.Item.Series, state.Covariates));
            json.Optional("firstTime", state.Clock?.First.ToString());
            json.WriteBoolean("monthEnds", state.Clock?.MonthEnds ?? false);
            writeMore?.Invoke(tracker.Index);
        });
    }

    public static IEnumerable<double[]> ArraysOf(TrackerSnapshot[] group)
    {
        yield return Matrix.Flatten(Matrix.ToArray(group[0].Sigma.Covariance.Span)).ToArray();
        foreach (TrackerState state in group.Select(snapshot => snapshot.State))
        {
            yield return state.Mean;
            yield return state.RowCovariance;
            yield return [.. state.Watches.SelectMany(watch => watch.Record.ToNumbers())];
        }
    }

    /// <param name="group">The keys.</param>
    /// <param name="next">Gives the next array, of so many numbers.</param>
    /// <param name="hasWatches">False for version 1, which is as if they had seen nothing amiss.</param>
    public static TrackerSnapshot[] Read(JsonPlace group, Func<long, double[]> next, bool hasWatches)
    {
        ImmutableArray<string> categories = CountTable.CheckCategories(group["categories"].Texts());
        var space = new StateSpace(ModelReader.Read(group["model"]).Resolve(categories.Length, null), categories);
        double[] parameters = space.Parameters.Central();
        var sigma = TrackedCovariance.Of(
            next((long)space.Ratios * space.Ratios),
            space.Ratios,
            group["freedom"].Number()
        );
        bool learnsCovariance = group["learnsCovariance"].Flag();
        return Array.ConvertAll(group["trackers"].Items(), ReadTracker);

        TrackerSnapshot ReadTracker(JsonPlace tracker)
        {
            Occasion at = OccasionJson.Read(tracker);
            double[] mean = next((long)space.States * space.Ratios);
            double[] rowCovariance = next(space.States * space.States);
            var state = new TrackerState(mean, rowCovariance) { Time = at.Time, Covariates = at.Covariates };
            if (tracker.Find("firstTime") is { } first)
            {
                state.Clock = new SeriesClock(first.Text(), space.Model.Step!, tracker["monthEnds"].Flag());
            }

            for (int d = 0; d < categories.Length && hasWatches; d++)
            {
                state.Watches[d] = new CategoryWatch(WatchRecord.Of(next(WatchRecord.Length)));
            }

            return new TrackerSnapshot(space, parameters, sigma, learnsCovariance, at.Series, state);
        }
    }
}
