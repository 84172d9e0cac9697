using System.Buffers;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Fenrir;

/// <content>A snapshot goes through System.Text.Json whole.</content>
[JsonConverter(typeof(TrackerSnapshotJsonConverter))]
public sealed partial class TrackerSnapshot;

/// <summary>
/// Writes all of a <see cref="TrackerSnapshot"/> in a form that every later release reads. It is public so that
/// generated serialisers can name it; nothing needs to register it.
/// </summary>
public sealed class TrackerSnapshotJsonConverter : JsonConverter<TrackerSnapshot>
{
    /// <inheritdoc/>
    public override TrackerSnapshot Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        try
        {
            return new JsonPlace(JsonElement.ParseValue(ref reader), "The tracker's snapshot").Build(ReadSnapshot);
        }
        catch (Exception error) when (error is InputException or ArithmeticException)
        {
            throw new JsonException(error.Message, error);
        }
    }

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, TrackerSnapshot value, JsonSerializerOptions options) =>
        writer.Object(null, () =>
        {
            writer.WriteNumber("version", TrackerJson.Version);
            var numbers = new ArrayBufferWriter<double>();
            TrackerJson.WriteCommon(writer, numbers, value.Filter);
            TrackerJson.WriteTrackers(writer, numbers, [value.Filter.State]);
            writer.Numbers("numbers", numbers.WrittenSpan.ToArray());
        });

    private static TrackerSnapshot ReadSnapshot(JsonPlace root)
    {
        if (root["version"].Integer() > TrackerJson.Version)
        {
            throw root["version"].Refuse("A later release wrote it. Upgrade Fenrir.Native.");
        }

        double[] numbers = root["numbers"].Numbers();
        int taken = 0;
        FilterReader reader = TrackerJson.ReadCommon(root, Next, root["version"].Integer());
        return TrackerJson.ReadTrackers(root, Next, reader) is [var only] && taken == numbers.Length
            ? only
            : throw Damaged();

        double[] Next(long count) =>
            count <= numbers.Length - taken ? numbers[taken..(taken += (int)count)] : throw Damaged();

        InputException Damaged() => root.Refuse("Its numbers are not those of one tracker. Restore it from a copy.");
    }
}
