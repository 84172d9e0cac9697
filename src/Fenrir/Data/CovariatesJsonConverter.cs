using System.Text.Json;
using System.Text.Json.Serialization;

namespace Fenrir;

/// <summary>
/// Writes <see cref="Covariates"/> as an object of texts, and reads texts or numbers. It is public so that generated
/// serialisers can name it; nothing needs to register it.
/// </summary>
public sealed class CovariatesJsonConverter : JsonConverter<Covariates>
{
    /// <inheritdoc/>
    public override Covariates Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        JsonElement
            .ParseValue(ref reader)
            .EnumerateObject()
            .Aggregate(Covariates.None, (all, entry) => entry.Value.ValueKind switch
                {
                    JsonValueKind.Number => all.With(entry.Name, entry.Value.GetDouble()),
                    JsonValueKind.String => all.With(entry.Name, entry.Value.GetString()!),
                    _ => throw new JsonException($"Covariate '{entry.Name}' must be a number or a text."),
                });

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, Covariates value, JsonSerializerOptions options)
    {
        writer.WriteStartObject();
        foreach (string name in value.Names)
        {
            writer.WriteString(name, value[name]);
        }

        writer.WriteEndObject();
    }
}
