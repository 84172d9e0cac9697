using System.Text.Json;
using System.Text.Json.Serialization;

namespace Fenrir;

/// <summary>
/// Writes a <see cref="TimePoint"/> as its text, and reads that text or a JSON number. It is public so that generated
/// serialisers can name it; nothing needs to register it.
/// </summary>
public sealed class TimePointJsonConverter : JsonConverter<TimePoint>
{
    /// <inheritdoc/>
    public override TimePoint Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        try
        {
            return reader.TokenType == JsonTokenType.Number
                ? TimePoint.FromNumber(reader.GetDouble())
                : TimePoint.Parse(reader.GetString() ?? "null");
        }
        catch (InputException refusal)
        {
            throw new JsonException(refusal.Message, refusal);
        }
    }

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, TimePoint value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value.ToString());

    /// <inheritdoc/>
    public override TimePoint ReadAsPropertyName(
        ref Utf8JsonReader reader,
        Type typeToConvert,
        JsonSerializerOptions options
    ) => Read(ref reader, typeToConvert, options);

    /// <inheritdoc/>
    public override void WriteAsPropertyName(Utf8JsonWriter writer, TimePoint value, JsonSerializerOptions options) =>
        writer.WritePropertyName(value.ToString());
}
