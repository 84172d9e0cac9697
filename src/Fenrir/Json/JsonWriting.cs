using System.Text.Encodings.Web;
using System.Text.Json;

namespace Fenrir;

/// <summary>Lists and optional values for <see cref="Utf8JsonWriter"/>.</summary>
internal static class JsonWriting
{
    /// <summary>Writes one object. These files are not embedded in pages, so text is left readable.</summary>
    public static void WriteObject(Stream stream, bool indented, Action<Utf8JsonWriter> write)
    {
        using (
            var json = new Utf8JsonWriter(
                stream,
                new JsonWriterOptions
                {
                    Indented = indented,
                    NewLine = "\n",
                    Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
                }
            )
        )
        {
            json.Object(null, () => write(json));
        }

        stream.WriteByte((byte)'\n');
    }

    public static void Object(this Utf8JsonWriter json, string? key, Action write)
    {
        json.Key(key);
        json.WriteStartObject();
        write();
        json.WriteEndObject();
    }

    public static void List<T>(this Utf8JsonWriter json, string? key, IEnumerable<T> items, Action<T> write)
    {
        json.Key(key);
        json.WriteStartArray();
        foreach (T item in items)
        {
            write(item);
        }

        json.WriteEndArray();
    }

    public static void Objects<T>(this Utf8JsonWriter json, string key, IEnumerable<T> items, Action<T> write) =>
        json.List(key, items, item => json.Object(null, () => write(item)));

    public static void Texts(this Utf8JsonWriter json, string key, IEnumerable<string> texts) =>
        json.List(key, texts, json.WriteStringValue);

    public static void Numbers(this Utf8JsonWriter json, string? key, IEnumerable<double> numbers) =>
        json.List(key, numbers, json.WriteNumberValue);

    public static void Matrix(this Utf8JsonWriter json, string key, double[] flat, int columns) =>
        json.List(key, flat.Chunk(columns), row => json.Numbers(null, row));

    public static void Optional(this Utf8JsonWriter json, string key, double? number)
    {
        if (number is { } value)
        {
            json.WriteNumber(key, value);
        }
    }

    public static void Optional(this Utf8JsonWriter json, string key, string? text)
    {
        if (text is not null)
        {
            json.WriteString(key, text);
        }
    }

    public static void Key(this Utf8JsonWriter json, string? key)
    {
        if (key is not null)
        {
            json.WritePropertyName(key);
        }
    }
}
