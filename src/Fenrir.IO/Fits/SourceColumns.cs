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
    // Each is as in TableOptions. Fits that were saved before it existed lack it.
    public string? Encoding { get; init; }

    public string? TimeAs { get; init; }

    public string? Category { get; init; }

    public string? Count { get; init; }

    public string? Total { get; init; }

    public string? Rank { get; init; }

    public string[] Where { get; init; } = [];

    public string? SamplesIn { get; init; }

    public string? Label { get; init; }

    public bool MissingAsZero { get; init; }

    public bool MissingAsUnasked { get; init; }

    /// <summary>The sample sheet. It belongs to one file, so it is not saved.</summary>
    public string? Samples { get; init; }

    /// <summary>The worksheet. Nor is this.</summary>
    public string? Sheet { get; init; }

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
        )
        {
            Encoding = at.Find("encoding")?.Text(),
            TimeAs = at.Find("timeAs")?.Text(),
            Category = at.Find("category")?.Text(),
            Count = at.Find("count")?.Text(),
            Total = at.Find("total")?.Text(),
            Rank = at.Find("rank")?.Text(),
            Where = at.Find("where")?.Texts() ?? [],
            SamplesIn = at.Find("samplesIn")?.Text(),
            Label = at.Find("label")?.Text(),
            MissingAsZero = at.Find("missingAsZero")?.Flag() ?? false,
            MissingAsUnasked = at.Find("missingAsUnasked")?.Flag() ?? false,
        };

    public TableOptions ToOptions(IEnumerable<string> covariates, int top = 0) =>
        new()
        {
            Series = Series,
            Ignore = Ignore,
            Covariates = covariates,
            Top = top,
            DateOrder = DateOrder,
            DecimalMark = DecimalMark,
            Encoding = Encoding,
            TimeAs = TimeAs,
            Category = Category,
            Count = Count,
            Total = Total,
            Rank = Rank,
            Where = Where,
            SamplesIn = SamplesIn,
            Label = Label,
            MissingAsZero = MissingAsZero,
            MissingAsUnasked = MissingAsUnasked,
            Samples = Samples,
            Sheet = Sheet,
        };

    /// <summary>What holds for later rows, once the table has been read. A condition on its times does not.</summary>
    public SourceColumns AsSettledBy(TableRequest request) =>
        this with
        {
            DateOrder = request.DateOrder,
            Where = Array.FindAll(Where, condition =>
                !TimeCells.PartsOf(Time).Any(part => CellText.Same(part, RowFilter.ColumnOf(condition)))
            ),
        };

    public void Write(Utf8JsonWriter json)
    {
        json.WriteString("time", Time);
        json.Texts("series", Series);
        json.Texts("ignore", Ignore);
        json.Optional("dateOrder", DateOrder);
        json.Optional("decimalMark", DecimalMark);
        json.WriteBoolean("pooledOther", PooledOther);
        json.Optional("encoding", Encoding);
        json.Optional("timeAs", TimeAs);
        json.Optional("category", Category);
        json.Optional("count", Count);
        json.Optional("total", Total);
        json.Optional("rank", Rank);
        json.Optional("samplesIn", SamplesIn);
        json.Optional("label", Label);
        if (Where.Length > 0)
        {
            json.Texts("where", Where);
        }

        if (MissingAsZero)
        {
            json.WriteBoolean("missingAsZero", true);
        }

        if (MissingAsUnasked)
        {
            json.WriteBoolean("missingAsUnasked", true);
        }
    }
}
