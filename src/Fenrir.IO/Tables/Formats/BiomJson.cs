using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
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
        bool isUtf8 = text.CurrentEncoding.CodePage == Encoding.UTF8.CodePage;
        ReadOnlySpan<byte> utf8 = isUtf8 ? content.Bytes() : Encoding.UTF8.GetBytes(text.ReadToEnd());
        Table table = JsonSerializer.Deserialize(utf8.TrimStart(Encoding.UTF8.Preamble), Json.Default.Table)!;
        JsonNode?[] rows = Entries(table.Rows) ?? throw new InvalidDataException("It has no list of 'rows'.");
        JsonNode?[] columns = Entries(table.Columns) ?? throw new InvalidDataException("It has no list of 'columns'.");
        if (table.Shape?.SequenceEqual([rows.Length, columns.Length]) == false)
        {
            string size = $"{rows.Length} rows and {columns.Length} columns";
            throw new InvalidDataException($"Its 'shape' is not that of its {size}.");
        }

        string[] lineages = rows.Map(Lineage);
        Lists data = table.Data ?? throw new InvalidDataException("It has no 'data'.");
        bool isDense = IsDense(data, table.MatrixType, rows.Length, columns.Length);
        string[]? taxonomy = lineages.Any(lineage => lineage != "") ? lineages : null;
        return new(rows.Map(Id), columns.Map(Id), Metadata(content.File, columns), ForEach, taxonomy);

        void ForEach(Action<int, int, double> take)
        {
            for (int at = 0; at < data.Values.Count; at += isDense ? 1 : EntryLength)
            {
                (int row, int column) = isDense ? Math.DivRem(at, data.Length) : (data.Index(at), data.Index(at + 1));
                take(row, column, data.Values[isDense ? at : at + 2]);
            }
        }
    }

    private static bool IsDense(Lists data, string? type, int height, int width)
    {
        bool LiesWithin(int entry) =>
            data.Index(EntryLength * entry) < height && data.Index((EntryLength * entry) + 1) < width;
        bool mayBeDense = data.Count == height && data.Length == width;
        bool mayBeSparse = data.Length == EntryLength || data.Count == 0;
        return type?.ToLowerInvariant() switch
        {
            "sparse" when mayBeSparse => false,
            "dense" when mayBeDense => true,
            null when mayBeSparse && !mayBeDense => false,
            null when mayBeDense && !(mayBeSparse && Places.UpTo(data.Count).All(LiesWithin)) => true,
            "sparse" or "dense" => throw new InvalidDataException("Its 'data' has not the shape of its 'matrix_type'."),
            _ => throw new InvalidDataException("It has no 'matrix_type' that says whether it is sparse or dense."),
        };
    }

    /// <summary>R writes a list that has names as an object.</summary>
    private static JsonNode?[]? Entries(JsonNode? list) =>
        (list as JsonObject)?.Map(entry => entry.Value) ?? (list as JsonArray)?.ToArray();

    private static string Id(JsonNode? entry) =>
        Scalar(entry?["id"] ?? throw new InvalidDataException("An entry has no 'id'.")).Text;

    private static JsonObject Keys(JsonNode? entry) => entry?["metadata"] as JsonObject ?? [];

    private static string Lineage(JsonNode? row)
    {
        JsonNode? lineage = Keys(row).FirstOrDefault(key => Same(key.Key, "taxonomy")).Value;
        return lineage is JsonArray ranks
            ? string.Join(';', ranks.Map(rank => Scalar(rank).Text))
            : Scalar(lineage).Text;
    }

    private static Cell Scalar(JsonNode? value) => Cell.Of((value as JsonValue)?.ToString().Trim());

    private static Dictionary<string, Cell[]> Metadata(string file, JsonNode?[] columns)
    {
        string[] keys = [.. columns.SelectMany(column => Keys(column).Map(key => key.Key)).Distinct()];
        TableLimits.CheckFile(file, columns.Length, (double)columns.Length * keys.Length);
        return keys.ToDictionary(key => key, key => columns.Map(column => Scalar(Keys(column)[key])));
    }

    private sealed record Table(JsonNode? Rows, JsonNode? Columns, double[]? Shape, string? MatrixType, Lists? Data);

    /// <summary>Lists of one length, end to end. An array for each would take several times as long.</summary>
    [JsonConverter(typeof(ListsConverter))]
    private sealed record Lists(List<double> Values, int Count, int Length)
    {
        public int Index(int at) => double.IsInteger(Values[at]) ? (int)Values[at] : int.MaxValue;
    }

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
