using System.Text.Json;

namespace Fenrir.IO;

/// <summary>Reads BIOM 1.0, sparse or dense, with its keys in any order.</summary>
internal static class BiomJson
{
    public static BiomTable Read(string path, ReadOnlySpan<byte> json)
    {
        var reader = new Utf8JsonReader(
            json,
            new JsonReaderOptions
            {
                MaxDepth = TableLimits.JsonDepth,
                AllowTrailingCommas = true,
                CommentHandling = JsonCommentHandling.Skip,
            }
        );
        Dictionary<string, JsonElement> parts = [];
        Utf8JsonReader data = default;
        reader.Read();
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            string key = reader.GetString()!;
            reader.Read();
            if (key is "rows" or "columns" or "matrix_type" or "shape")
            {
                parts[key] = parts.ContainsKey(key)
                    ? throw new InvalidDataException($"It has '{key}' twice.")
                    : JsonElement.ParseValue(ref reader);
                continue;
            }

            // The matrix may come before what says how to read it, so its place is kept for later.
            if (key == "data")
            {
                data =
                    data.TokenType == JsonTokenType.None
                        ? reader
                        : throw new InvalidDataException("It has 'data' twice.");
            }

            reader.Skip();
        }

        // Throws if anything follows the table.
        reader.Read();
        JsonElement Part(string key, JsonValueKind kind) =>
            parts.GetValueOrDefault(key) is var part && part.ValueKind == kind
                ? part
                : throw new InvalidDataException(
                    $"It has no '{key}' that is a JSON {kind.ToString().ToLowerInvariant()}."
                );
        string[] features = Ids(Part("rows", JsonValueKind.Array), "rows");
        string[] samples = Ids(Part("columns", JsonValueKind.Array), "columns");
        if (parts.TryGetValue("shape", out JsonElement shape) && !IsShape(shape, features.Length, samples.Length))
        {
            throw new InvalidDataException(
                $"Its 'shape' is not that of its {features.Length} rows and {samples.Length} columns."
            );
        }

        List<BiomCell> cells = Scalar(Part("matrix_type", JsonValueKind.String))?.ToLowerInvariant() switch
        {
            "sparse" => ReadMatrix(ref data, dense: false, height: 0, width: 3),
            "dense" => ReadMatrix(ref data, dense: true, features.Length, samples.Length),
            _ => throw new InvalidDataException("Its 'matrix_type' is neither 'sparse' nor 'dense'."),
        };
        return new BiomTable(path, features, samples, Metadata(path, parts["columns"], samples.Length), cells);
    }

    private static bool IsShape(JsonElement shape, int height, int width) =>
        shape.ValueKind == JsonValueKind.Array
        && shape
            .EnumerateArray()
            .Select(size => size.ValueKind == JsonValueKind.Number ? size.GetDouble() : -1)
            .SequenceEqual([height, width]);

    private static string[] Ids(JsonElement list, string key) =>
        [
            .. list.EnumerateArray()
                .Select(
                    (item, position) =>
                        item.ValueKind == JsonValueKind.Object
                        && item.TryGetProperty("id", out JsonElement id)
                        && Scalar(id) is { } text
                            ? text
                            : throw new InvalidDataException($"Entry {position + 1} of '{key}' has no 'id'.")
                ),
        ];

    private static string? Scalar(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.String => value.GetString()!.Trim(),
            JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False => value.GetRawText(),
            _ => null,
        };

    private static Dictionary<string, string?[]> Metadata(string path, JsonElement columns, int samples)
    {
        Dictionary<string, string?[]> metadata = [];
        foreach ((int sample, JsonElement column) in columns.EnumerateArray().Index())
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
                    metadata[value.Name] = ofKey = new string?[samples];
                }

                ofKey[sample] = Scalar(value.Value);
            }
        }

        return metadata;
    }

    private static List<BiomCell> ReadMatrix(ref Utf8JsonReader data, bool dense, int height, int width)
    {
        if (data.TokenType != JsonTokenType.StartArray)
        {
            throw new InvalidDataException("It has no 'data' that is a JSON array.");
        }

        List<BiomCell> cells = [];
        double[] values = new double[width];
        int row = 0;
        for (; data.Read() && data.TokenType != JsonTokenType.EndArray; row++)
        {
            int length = 0;
            bool isList = data.TokenType == JsonTokenType.StartArray;
            while (isList && data.Read() && data.TokenType == JsonTokenType.Number && length < width)
            {
                values[length++] = data.GetDouble();
            }

            if (
                data.TokenType != JsonTokenType.EndArray
                || length != width
                || (!dense && !(double.IsInteger(values[0]) && double.IsInteger(values[1])))
            )
            {
                throw new InvalidDataException(
                    $"Entry {row + 1} of 'data' is not {(dense ? $"a list of {width} numbers" : "[row, column, number]")}."
                );
            }

            for (int column = dense ? 0 : 2; column < width; column++)
            {
                if (values[column] != 0)
                {
                    cells.Add(
                        dense ? new(row, column, values[column]) : new((int)values[0], (int)values[1], values[2])
                    );
                }
            }
        }

        return !dense || row == height
            ? cells
            : throw new InvalidDataException($"Its 'data' has {row} rows, but it names {height}.");
    }
}
