using System.Text.Json;
using System.Text.Json.Serialization;

namespace Fenrir.IO;

/// <summary>How a fit's table was read, with all that was settled, so that new rows are read in the same way.</summary>
internal sealed partial record SourceColumns(TableOptions Options)
{
    /// <summary>Whether a category with no row in a sample of a long table was unasked, and not 0.</summary>
    public bool UnlistedIsUnasked { get; init; }

    /// <summary>
    /// Whether the fit is of format 1 or 3. Its reader refused no suspicion, left the rest of a total uncounted, and
    /// knew Kraken's domains only by their code. New rows must be read as its own were.
    /// </summary>
    public bool IsEarly { get; init; }

    /// <summary>The columns that a table is written with.</summary>
    public static SourceColumns Of(CountTable counts) =>
        new(Options: new() { Time = ColumnNames.Time, Series = counts.Series is [_] ? [] : [ColumnNames.Series] });

    public SourceColumns With(TableOptions options) => this with { Options = options };

    public static SourceColumns Read(JsonPlace at)
    {
        if (at.Find("options") is not null)
        {
            return at.As(ColumnsJson.Default.SourceColumns);
        }

        // Those formats have the options alone, and say only whether "other" pools categories, not how many were kept.
        TableOptions options = at.As(ColumnsJson.Default.TableOptions);
        int top = at["pooledOther"].Flag() ? int.MaxValue : 0;
        return new(options with { Top = top, Accept = Suspicions }) { IsEarly = true };
    }

    /// <summary>Without what belongs to one file, such as its paths and any condition on its times.</summary>
    public SourceColumns ForLaterRows()
    {
        bool IsOnTime(string condition) => IsAny(TableOptions.ColumnOf(condition), Options.TimeParts);
        TableOptions general = Options.OfAnyFile() with { Samples = null, Taxonomy = null };
        return With(general with { SkipBadRows = false, Where = Options.Where.Where(other => !IsOnTime(other)) });
    }

    /// <summary>Writes the keys of its object.</summary>
    public void Write(Utf8JsonWriter json)
    {
        JsonElement keys = JsonSerializer.SerializeToElement(this, ColumnsJson.Default.SourceColumns);
        foreach (JsonProperty key in keys.EnumerateObject())
        {
            key.WriteTo(json);
        }
    }

    [JsonSourceGenerationOptions(
        PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault
    )]
    [JsonSerializable(typeof(SourceColumns))]
    private sealed partial class ColumnsJson : JsonSerializerContext;
}
