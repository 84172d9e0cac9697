using System.Buffers;
using System.Text.Json;

namespace Fenrir;

/// <summary>
/// Trackers of one fit as they are saved: keys that describe them, and numbers. What they have in common is written
/// once.
/// </summary>
internal static class TrackerJson
{
    /// <summary>The newest version, of tracker files and of snapshots as JSON.</summary>
    public const int Version = 4;

    public static void WriteCommon(Utf8JsonWriter json, IBufferWriter<double> numbers, IFrozenFilter any)
    {
        json.Object("model", () => ModelWriter.Write(json, any.Space.Model.Fix(any.Parameters)));
        json.Texts("categories", any.Space.Categories);
        any.WriteCommonKeys(json);
        numbers.Write(any.CommonNumbers());
    }

    /// <summary>Each state is written before the next is asked for.</summary>
    public static void WriteTrackers(
        Utf8JsonWriter json,
        IBufferWriter<double> numbers,
        IEnumerable<FilterState> states
    )
    {
        json.Objects("trackers", states, state =>
        {
            OccasionJson.Write(json, new Occasion(state.Time, state.Series, state.Covariates));
            json.Optional("firstTime", state.Clock?.First.ToString());
            json.WriteBoolean("monthEnds", state.Clock?.MonthEnds ?? false);
            if (state.LastSamples is { } fingerprints)
            {
                json.List("lastSamples", fingerprints, json.WriteNumberValue);
            }

            state.WriteNumbers(numbers);
        });
    }

    /// <param name="group">The keys.</param>
    /// <param name="next">Gives the next array, of so many numbers.</param>
    /// <param name="version">That of the format.</param>
    public static FilterReader ReadCommon(JsonPlace group, Func<long, double[]> next, int version)
    {
        ImmutableArray<string> categories = CountTable.CheckCategories(group["categories"].Texts());
        var space = new StateSpace(ModelReader.Read(group["model"]).Resolve(categories.Length, null), categories);
        return Families.ReaderOfFilters(space, group, next, version);
    }

    public static TrackerSnapshot[] ReadTrackers(JsonPlace group, Func<long, double[]> next, FilterReader readFilter)
    {
        return Array.ConvertAll(group["trackers"].Items(), ReadTracker);

        TrackerSnapshot ReadTracker(JsonPlace tracker)
        {
            Occasion at = OccasionJson.Read(tracker);
            IFrozenFilter filter = readFilter(next);
            SeriesClock? clock = tracker.Find("firstTime") is { } first
                ? new SeriesClock(first.Text(), filter.Space.Model.Step!, tracker["monthEnds"].Flag())
                : null;
            filter.State.Series = at.Series;
            filter.State.Place(clock, at.Time, at.Covariates);
            filter.State.LastSamples = tracker.Find("lastSamples")?.Items().Select(item => item.Long()).ToArray();
            return new TrackerSnapshot(filter);
        }
    }
}
