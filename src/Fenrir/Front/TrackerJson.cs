using System.Text.Json;

namespace Fenrir;

/// <summary>
/// Trackers of one fit as they are saved: keys that describe them, and arrays of numbers. What they have in common
/// is written once.
/// </summary>
internal static class TrackerJson
{
    /// <summary>The newest version, of tracker files and of snapshots as JSON.</summary>
    public const int Version = 4;

    /// <param name="json">The writer, inside an object.</param>
    /// <param name="group">The trackers.</param>
    /// <param name="writeMore">Adds keys to the tracker at a place.</param>
    public static void Write(Utf8JsonWriter json, TrackerSnapshot[] group, Action<int>? writeMore = null)
    {
        IFrozenFilter shared = group[0].Filter;
        json.Object("model", () => ModelWriter.Write(json, shared.Space.Model.Fix(shared.Parameters)));
        json.Texts("categories", shared.Space.Categories);
        shared.WriteCommonKeys(json);
        json.Objects("trackers", group.Index(), tracker =>
        {
            FilterState state = tracker.Item.Filter.State;
            OccasionJson.Write(json, new Occasion(state.Time, tracker.Item.Series, state.Covariates));
            json.Optional("firstTime", state.Clock?.First.ToString());
            json.WriteBoolean("monthEnds", state.Clock?.MonthEnds ?? false);
            writeMore?.Invoke(tracker.Index);
        });
    }

    public static IEnumerable<double[]> ArraysOf(TrackerSnapshot[] group) =>
        group.SelectMany(snapshot => snapshot.Filter.OwnNumbers()).Prepend(group[0].Filter.CommonNumbers());

    /// <param name="group">The keys.</param>
    /// <param name="next">Gives the next array, of so many numbers.</param>
    /// <param name="version">That of the format.</param>
    public static TrackerSnapshot[] Read(JsonPlace group, Func<long, double[]> next, int version)
    {
        ImmutableArray<string> categories = CountTable.CheckCategories(group["categories"].Texts());
        var space = new StateSpace(ModelReader.Read(group["model"]).Resolve(categories.Length, null), categories);
        FilterReader readFilter = Families.ReaderOfFilters(space, group, next, version);
        return Array.ConvertAll(group["trackers"].Items(), ReadTracker);

        TrackerSnapshot ReadTracker(JsonPlace tracker)
        {
            Occasion at = OccasionJson.Read(tracker);
            return new(readFilter(at.Series, state =>
                {
                    state.Time = at.Time;
                    state.Covariates = at.Covariates;
                    if (tracker.Find("firstTime") is { } first)
                    {
                        state.Clock = new SeriesClock(first.Text(), space.Model.Step!, tracker["monthEnds"].Flag());
                    }
                }));
        }
    }
}
