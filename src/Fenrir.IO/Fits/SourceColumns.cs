using System.Text.Json;

namespace Fenrir.IO;

/// <summary>The columns that a fit's table was read by, so that new rows can be read the same way.</summary>
internal sealed record SourceColumns(
    string Time,
    string[] Series,
    string[] Ignore,
    bool PooledOther,
    string? DateOrder,
    string? DecimalMark
)
{
    /// <summary>The columns that <see cref="CountFile.Write"/> gives.</summary>
    public static SourceColumns Of(CountTable counts) =>
        new(
            "time",
            counts.Series.Length > 1 ? ["series"] : [],
            Ignore: [],
            PooledOther: false,
            DateOrder: null,
            DecimalMark: null
        );

    public static SourceColumns Read(JsonPlace at) =>
        new(
            at["time"].Text(),
            at["series"].Texts(),
            at["ignore"].Texts(),
            at["pooledOther"].Flag(),
            at.Find("dateOrder")?.Text(),
            at.Find("decimalMark")?.Text()
        );

    public void Write(Utf8JsonWriter json)
    {
        json.WriteString("time", Time);
        json.Texts("series", Series);
        json.Texts("ignore", Ignore);
        json.Optional("dateOrder", DateOrder);
        json.Optional("decimalMark", DecimalMark);
        json.WriteBoolean("pooledOther", PooledOther);
    }
}
