using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Fenrir.IO;

/// <summary>Reads BIOM 1.0, sparse or dense.</summary>
internal static partial class BiomJson
{
    /// <summary>An entry of a sparse matrix is [row, column, number].</summary>
    private const int EntryLength = 3;

    public static Biom Read(Content content, TableOptions options)
    {
        using StreamReader text = content.Text(options);
        text.Peek();
        ReadOnlySpan<byte> utf8 =
            text.CurrentEncoding.CodePage == Encoding.UTF8.CodePage
                ? content.Bytes()
                : Encoding.UTF8.GetBytes(text.ReadToEnd());
        Table table = JsonSerializer.Deserialize(utf8.TrimStart(Encoding.UTF8.Preamble), Json.Default.Table)!;
        JsonElement[] rows = Entries(table.Rows, "rows");
        JsonElement[] columns = Entries(table.Columns, "columns");
        if (table.Shape?.SequenceEqual([rows.Length, columns.Length]) == false)
        {
            throw new InvalidDataException(
                $"Its 'shape' is not that of its {rows.Length} rows and {columns.Length} columns."
            );
        }

        string[] lineages = Array.ConvertAll(rows, Lineage);
        return new(
            Array.ConvertAll(rows, Id),
            Array.ConvertAll(columns, Id),
            Metadata(content.File, columns),
            Cells(table, rows.Length, columns.Length),
            lineages.Any(lineage => lineage.Length > 0) ? lineages : null
        );
    }

    private static IEnumerable<(int, int, double)> Cells(Table table, int height, int width)
    {
        (List<double> values, int lists, int length) = table.Data
            ?? throw new InvalidDataException("It has no 'data'.");
        IEnumerable<(int Feature, int Sample, double)> sparse = Places
            .UpTo(lists)
            .Select(i => (Index(EntryLength * i), Index((EntryLength * i) + 1), values[(EntryLength * i) + 2]));
        bool mayBeDense = lists == height && length == width;
        bool MayBeSparse() => length == EntryLength && sparse.All(cell => cell.Feature < height && cell.Sample < width);
        return (
            table.MatrixType?.ToLowerInvariant()
            ?? (
                !mayBeDense ? "sparse"
                : MayBeSparse() ? null
                : "dense"
            )
        ) switch
        {
            "sparse" when length == EntryLength || lists == 0 => sparse,
            "dense" when mayBeDense => values.Select((value, i) => (i / width, i % width, value)),
            "sparse" or "dense" => throw new InvalidDataException(
                "Its 'data' is not of the shape of its 'matrix_type'."
            ),
            _ => throw new InvalidDataException("It has no 'matrix_type' that says whether it is sparse or dense."),
        };

        int Index(int at) => double.IsInteger(values[at]) ? (int)values[at] : int.MaxValue;
    }

    /// <summary>R writes a list that has names as an object.</summary>
    private static JsonElement[] Entries(JsonElement list, string key) =>
        list.ValueKind switch
        {
            JsonValueKind.Array => [.. list.EnumerateArray()],
            JsonValueKind.Object => [.. list.EnumerateObject().Select(entry => entry.Value)],
            _ => throw new InvalidDataException($"It has no list of '{key}'."),
        };

    private static string Id(JsonElement entry) =>
        entry.TryGetProperty("id", out JsonElement id)
            ? Scalar(id).Text
            : throw new InvalidDataException("An entry has no 'id'.");

    private static IEnumerable<JsonProperty> Keys(JsonElement entry) =>
        entry.TryGetProperty("metadata", out JsonElement keys) && keys.ValueKind == JsonValueKind.Object
            ? keys.EnumerateObject()
            : [];

    private static string Lineage(JsonElement row) =>
        Keys(row).Where(key => CellText.Same(key.Name, "taxonomy")).Select(key => key.Value).FirstOrDefault() switch
        {
            { ValueKind: JsonValueKind.Array } ranks => string.Join(
                ';',
                ranks.EnumerateArray().Select(rank => Scalar(rank).Text)
            ),
            var lineage => Scalar(lineage).Text,
        };

    private static Cell Scalar(JsonElement value) =>
        value.ValueKind is JsonValueKind.Array or JsonValueKind.Object ? default : Cell.Of(value.ToString().Trim());

    private static Dictionary<string, Cell[]> Metadata(string file, JsonElement[] columns)
    {
        string[] keys = [.. columns.SelectMany(Keys).Select(key => key.Name).Distinct()];
        TableLimits.CheckFile(file, columns.Length, (double)columns.Length * keys.Length);
        var metadata = keys.ToDictionary(key => key, _ => new Cell[columns.Length]);
        foreach (
            (int sample, JsonProperty key) in columns.SelectMany(
                (column, sample) => Keys(column).Select(key => (sample, key))
            )
        )
        {
            metadata[key.Name][sample] = Scalar(key.Value);
        }

        return metadata;
    }

    private sealed record Table(
        JsonElement Rows,
        JsonElement Columns,
        double[]? Shape,
        string? MatrixType,
        Lists? Data
    );

    /// <summary>Lists of one length, end to end. An array for each would take several times as long.</summary>
    [JsonConverter(typeof(ListsConverter))]
    private sealed record Lists(List<double> Values, int Count, int Length);

    private sealed class ListsConverter : JsonConverter<Lists>
    {
        public override Lists Read(ref Utf8JsonReader reader, Type type, JsonSerializerOptions options)
        {
            List<double> values = [];
            (int count, int length) = (0, 0);
            while (reader.Read() && reader.TokenType == JsonTokenType.StartArray)
            {
                while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
                {
                    values.Add(reader.TryGetInt64(out long whole) ? whole : reader.GetDouble());
                }

                length = ++count == 1 ? values.Count : length;
                if (values.Count != (long)count * length)
                {
                    throw new InvalidDataException($"Entry {count} of 'data' is not as long as the first.");
                }
            }

            return new(values, count, length);
        }

        public override void Write(Utf8JsonWriter writer, Lists value, JsonSerializerOptions options) =>
            throw new NotSupportedException();
    }

    [JsonSourceGenerationOptions(
        PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
        MaxDepth = TableLimits.JsonDepth,
        AllowTrailingCommas = true,
        AllowDuplicateProperties = false,
        ReadCommentHandling = JsonCommentHandling.Skip
    )]
    [JsonSerializable(typeof(Table))]
    private sealed partial class Json : JsonSerializerContext;
}
