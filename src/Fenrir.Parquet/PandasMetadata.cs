using System.Text.Json.Nodes;

namespace Fenrir.IO;

/// <summary>What pandas says of a column beyond its Parquet type.</summary>
/// <param name="Type">Its type in pandas, such as "period[M]".</param>
/// <param name="Zone">Its time zone, if it has one.</param>
internal sealed record PandasColumn(string Type, string? Zone);

/// <summary>What pandas keeps only in a file's metadata: its index, and the types that Parquet lacks.</summary>
internal sealed class PandasMetadata
{
    private readonly Dictionary<string, PandasColumn> columns = [];

    public PandasMetadata(string? json)
    {
        JsonNode? root = json is null ? null : JsonNode.Parse(json);
        JsonNode[] index = [.. root?["index_columns"]?.AsArray().OfType<JsonNode>() ?? []];
        foreach (JsonNode column in root?["columns"]?.AsArray().OfType<JsonNode>() ?? [])
        {
            columns[$"{column["field_name"] ?? column["name"]}"] = new(
                $"{column["numpy_type"]}",
                column["metadata"]?["timezone"]?.ToString()
            );
        }

        Ranges =
        [
            .. index
                .OfType<JsonObject>()
                .Where(range => range["name"] is not null)
                .Select(range => ($"{range["name"]}", (double)range["start"]!, (double)range["step"]!)),
        ];
    }

    /// <summary>A named index of evenly spaced numbers, which is stored as its start and step alone.</summary>
    public (string Name, double Start, double Step)[] Ranges { get; }

    public PandasColumn Column(string name) => columns.GetValueOrDefault(name) ?? new("", null);

    public static bool IsUnnamedIndex(string name) => name.StartsWith("__index_level_", StringComparison.Ordinal);
}
