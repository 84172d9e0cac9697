using System.Text.Json;
using System.Text.Json.Serialization;

namespace Fenrir.IO;

/// <summary>
/// How a fit's table was read, so that new rows can be read in the same way. A fit saves it as "columns".
/// </summary>
/// <param name="Options">The options, with all that the reading settled.</param>
internal sealed partial record SourceColumns(TableOptions Options)
{
    /// <summary>
    /// Whether a category with no row in a sample of a long table was not asked about, rather than 0.
    /// </summary>
    public bool UnlistedIsUnasked { get; init; }

    /// <summary>
    /// Whether the fit is of format 1 or 3. Its reader refused no suspicion, left the rest of a total uncounted, and
    /// knew Kraken's domains only by their code. New rows must be read as its own were.
    /// </summary>
    public bool IsEarly { get; init; }

    /// <summary>The columns that a table is written with.</summary>
    public static SourceColumns Of(CountTable counts) =>
        new(
            new TableOptions { Time = ColumnNames.Time, Series = counts.Series.Length > 1 ? [ColumnNames.Series] : [] }
        );

    public static SourceColumns Read(JsonPlace at)
    {
        if (at.Find("options") is not null)
        {
            return at.As(ColumnsJson.Default.SourceColumns);
        }

        // Those formats have the options alone, and say only whether "other" pools categories, not how many were kept.
        TableOptions options = at.As(ColumnsJson.Default.TableOptions);
        return new(options with { Top = at["pooledOther"].Flag() ? int.MaxValue : 0, Accept = TableCodes.Suspicions })
        {
            IsEarly = true,
        };
    }

    /// <summary>
    /// Without what belongs to one file: its paths, its worksheet, its bad rows and any condition on its times.
    /// </summary>
    public SourceColumns ForLaterRows() =>
        this with
        {
            Options = Options with
            {
                Samples = null,
                Taxonomy = null,
                Sheet = null,
                Separator = null,
                SkipBadRows = false,
                Where = Options.Where.Where(condition =>
                    !CellText.IsAny(TableOptions.ColumnOf(condition), Options.TimeParts)
                ),
            },
        };

    /// <summary>Writes the keys of its object.</summary>
    public void Write(Utf8JsonWriter json)
    {
        foreach (
            JsonProperty key in JsonSerializer
                .SerializeToElement(this, ColumnsJson.Default.SourceColumns)
                .EnumerateObject()
        )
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
