using System.Text.Json;

namespace Fenrir.IO;

/// <summary>Reads BIOM 1.0, sparse or dense, with its keys in any order.</summary>
internal static class BiomJson
{
    /// <summary>An entry of a sparse matrix is [row, column, number].</summary>
    private const int SparseEntryLength = 3;

    private static readonly JsonReaderOptions Lenient = new()
    {
        MaxDepth = TableLimits.JsonDepth,
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    public static BiomTable Read(string path, ReadOnlySpan<byte> json)
    {
        Dictionary<string, JsonElement> parts = ReadParts(json, out Utf8JsonReader data);
        if (!parts.ContainsKey("rows") && !parts.ContainsKey("matrix_type"))
        {
            throw ForeignFormats.Refusal(path, "JSON of a kind other than BIOM");
        }

        JsonElement[] rows = Entries(parts, "rows");
        JsonElement[] columns = Entries(parts, "columns");
        string[] features = Ids(rows, "rows");
        string[] samples = Ids(columns, "columns");
        if (parts.TryGetValue("shape", out JsonElement shape) && !IsShape(shape, features.Length, samples.Length))
        {
            throw new InvalidDataException(
                $"Its 'shape' is not that of its {features.Length} rows and {samples.Length} columns."
            );
        }

        string? type = parts.TryGetValue("matrix_type", out JsonElement declared)
            ? Scalar(declared)
            : TypeByShape(path, data, features.Length, samples.Length);
        List<BiomCell> cells = type?.ToLowerInvariant() switch
        {
            "sparse" => ReadSparse(ref data),
            "dense" => ReadDense(ref data, features.Length, samples.Length),
            _ => throw new InvalidDataException("Its 'matrix_type' is neither 'sparse' nor 'dense'."),
        };
        return new BiomTable(path, features, samples, Metadata(path, columns), cells) { Taxonomy = Taxonomy(rows) };
    }

    /// <summary>The matrix may come before what says how to read it, so it is left as a reader at its start.</summary>
    private static Dictionary<string, JsonElement> ReadParts(ReadOnlySpan<byte> json, out Utf8JsonReader data)
    {
        var reader = new Utf8JsonReader(json, Lenient);
        Dictionary<string, JsonElement> parts = [];
        data = default;
        reader.Read();
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            string key = reader.GetString()!;
            reader.Read();
            if (parts.ContainsKey(key) || (key == "data" && data.TokenType != JsonTokenType.None))
            {
                throw new InvalidDataException($"It has '{key}' twice.");
            }

            if (key is "rows" or "columns" or "matrix_type" or "shape")
            {
                parts[key] = JsonElement.ParseValue(ref reader);
                continue;
            }

            if (key == "data")
            {
                data = reader;
            }

            reader.Skip();
        }

        // Throws if anything follows the table.
        reader.Read();
        return parts;
    }

    /// <summary>R writes a list that has names as an object.</summary>
    private static JsonElement[] Entries(Dictionary<string, JsonElement> parts, string key) =>
        parts.GetValueOrDefault(key) switch
        {
            { ValueKind: JsonValueKind.Array } list => [.. list.EnumerateArray()],
            { ValueKind: JsonValueKind.Object } named => [.. named.EnumerateObject().Select(entry => entry.Value)],
            _ => throw new InvalidDataException($"It has no '{key}' that is a JSON array."),
        };

    /// <summary>The type of a matrix that declares none. Only with three samples can it have both shapes.</summary>
    private static string TypeByShape(string path, Utf8JsonReader data, int height, int width)
    {
        RequireArray(data.TokenType);
        double[] row = new double[width];
        int rows = 0;
        bool mayBeSparse = width == SparseEntryLength;
        for (; data.Read() && data.TokenType != JsonTokenType.EndArray; rows++)
        {
            if (!TryReadList(ref data, row))
            {
                return "sparse";
            }

            mayBeSparse = mayBeSparse && row[0] < height && row[1] < width;
        }

        return rows != height ? "sparse"
            : !mayBeSparse ? "dense"
            : throw new InputException(
                $"{path} has no 'matrix_type', and its data could be sparse or dense. Add \"matrix_type\" to say which."
            );
    }

    private static string[]? Taxonomy(JsonElement[] rows)
    {
        string[] lineages = Array.ConvertAll(rows, row =>
            row.TryGetProperty("metadata", out JsonElement metadata) && metadata.ValueKind == JsonValueKind.Object
                ? Joined(
                    metadata
                        .EnumerateObject()
                        .Where(key => CellText.Same(key.Name, "taxonomy"))
                        .Select(key => key.Value)
                        .FirstOrDefault()
                )
                : ""
        );
        return lineages.Any(lineage => lineage.Length > 0) ? lineages : null;

        static string Joined(JsonElement ranks) =>
            ranks.ValueKind == JsonValueKind.Array
                ? string.Join(';', ranks.EnumerateArray().Select(Scalar))
                : Scalar(ranks) ?? "";
    }

    private static bool IsShape(JsonElement shape, int height, int width) =>
        shape.ValueKind == JsonValueKind.Array
        && shape
            .EnumerateArray()
            .Select(size => size.ValueKind == JsonValueKind.Number ? size.GetDouble() : -1)
            .SequenceEqual([height, width]);

    private static string[] Ids(JsonElement[] list, string key)
    {
        string[] ids = new string[list.Length];
        foreach ((int position, JsonElement item) in list.Index())
        {
            ids[position] = IdOf(item)
                ?? throw new InvalidDataException($"Entry {position + 1} of '{key}' has no 'id'.");
        }

        return ids;
    }

    private static string? IdOf(JsonElement item) =>
        item.ValueKind == JsonValueKind.Object && item.TryGetProperty("id", out JsonElement id) ? Scalar(id) : null;

    private static string? Scalar(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.String => value.GetString()!.Trim(),
            JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False => value.GetRawText(),
            _ => null,
        };

    private static Dictionary<string, string?[]> Metadata(string path, JsonElement[] columns)
    {
        int samples = columns.Length;
        Dictionary<string, string?[]> metadata = [];
        foreach ((int sample, JsonElement column) in columns.Index())
        {
            if (!column.TryGetProperty("metadata", out JsonElement values) || values.ValueKind != JsonValueKind.Object)
            {
                continue;
            }

            foreach (JsonProperty value in values.EnumerateObject())
            {
                if (!metadata.TryGetValue(value.Name, out string?[]? ofKey))
                {
                    TableLimits.CheckFile(path, samples, (metadata.Count + 1L) * samples);
                    ofKey = new string?[samples];
                    metadata[value.Name] = ofKey;
                }

                ofKey[sample] = Scalar(value.Value);
            }
        }

        return metadata;
    }

    private static List<BiomCell> ReadSparse(ref Utf8JsonReader data)
    {
        RequireArray(data.TokenType);
        List<BiomCell> cells = [];
        double[] entry = new double[SparseEntryLength];
        for (int position = 1; data.Read() && data.TokenType != JsonTokenType.EndArray; position++)
        {
            if (!TryReadList(ref data, entry) || !double.IsInteger(entry[0]) || !double.IsInteger(entry[1]))
            {
                throw new InvalidDataException($"Entry {position} of 'data' is not [row, column, number].");
            }

            var cell = new BiomCell(Feature: (int)entry[0], Sample: (int)entry[1], Value: entry[2]);
            if (cell.Value != 0)
            {
                cells.Add(cell);
            }
        }

        return cells;
    }

    private static List<BiomCell> ReadDense(ref Utf8JsonReader data, int height, int width)
    {
        RequireArray(data.TokenType);
        List<BiomCell> cells = [];
        double[] values = new double[width];
        int row = 0;
        for (; data.Read() && data.TokenType != JsonTokenType.EndArray; row++)
        {
            if (!TryReadList(ref data, values))
            {
                throw new InvalidDataException($"Entry {row + 1} of 'data' is not a list of {width} numbers.");
            }

            for (int column = 0; column < width; column++)
            {
                if (values[column] != 0)
                {
                    cells.Add(new BiomCell(row, column, values[column]));
                }
            }
        }

        if (row != height)
        {
            throw new InvalidDataException($"Its 'data' has {row} rows, but it names {height}.");
        }

        return cells;
    }

    private static void RequireArray(JsonTokenType start)
    {
        if (start != JsonTokenType.StartArray)
        {
            throw new InvalidDataException("It has no 'data' that is a JSON array.");
        }
    }

    /// <summary>Reads a list of exactly as many numbers as the buffer holds.</summary>
    private static bool TryReadList(ref Utf8JsonReader data, double[] values)
    {
        if (data.TokenType != JsonTokenType.StartArray)
        {
            return false;
        }

        int length = 0;
        while (data.Read() && data.TokenType == JsonTokenType.Number && length < values.Length)
        {
            values[length++] = data.GetDouble();
        }

        return data.TokenType == JsonTokenType.EndArray && length == values.Length;
    }
}
