using System.Text.Json;

namespace Fenrir.IO;

/// <summary>A group's entry in the run.json of many.</summary>
/// <param name="Result">What became of it.</param>
/// <param name="Folder">Its own folder, as a path from that of all. Null if it was refused.</param>
internal sealed record GroupRecord(GroupResult Result, string? Folder = null)
{
    /// <summary>The first columns of <see cref="Header"/>, which hold no numbers.</summary>
    public const int WordColumns = 3;

    private const int Decimals = 4;

    /// <summary>The columns of an overview, on the console or in the report.</summary>
    public static string[] Header { get; } =
    ["group", "verdict", "model", "samples", "categories", "least ESS", "worst R-hat", "seconds"];

    public int Samples { get; init; }

    public int Categories { get; init; }

    /// <summary>The names of its model's components, which the default model chooses for each group.</summary>
    public string[] Components { get; init; } = [];

    public double LeastEss { get; init; }

    public double WorstRhat { get; init; }

    public bool HasConverged => Result.Outcome is FitOutcome.Converged or FitOutcome.Partly;

    public bool HasWarnings => Result.Messages.Any(message => message.Severity > Severity.Note);

    /// <summary>Its row of an overview.</summary>
    public string[] Cells =>
        Folder is null
            ? [Result.Name, Result.Verdict, .. Header[2..].Select(_ => "")]
            :
            [
                Result.Name,
                Result.Outcome == FitOutcome.Converged && HasWarnings
                    ? $"{Result.Verdict}, with warnings"
                    : Result.Verdict,
                string.Join(" + ", Components),
                Show(Samples, "N0"),
                Show(Categories, "N0"),
                Show(Math.Floor(LeastEss), "N0"),
                Show(WorstRhat, "F3"),
                Show(Result.Seconds, "F2"),
            ];

    public static GroupRecord Of(Posterior fit, GroupResult result, string folder) =>
        new(result, folder)
        {
            Samples = fit.Counts.Rows.Length,
            Categories = fit.Counts.AllCategories.Length,
            Components = [.. fit.ComponentNames],
            LeastEss = fit.Diagnose().LeastEss,
            WorstRhat = fit.Diagnose().WorstRhat,
        };

    public static GroupRecord Read(JsonPlace at)
    {
        string? folder = at.Find("folder")?.Text();
        var result = new GroupResult(
            at["group"].Text(),
            folder is null ? null : at["verdict"].OneOf<FitOutcome>(),
            [.. MessageJson.Read(at)],
            at["seconds"].Number()
        );
        return folder is null
            ? new(result)
            : new(result, folder)
            {
                Samples = at["samples"].Integer(),
                Categories = at["categories"].Integer(),
                Components = at["components"].Texts(),
                LeastEss = at["leastEss"].Number(),
                WorstRhat = at["worstRhat"].Number(),
            };
    }

    /// <summary>Writes the keys of its object.</summary>
    public void Write(Utf8JsonWriter json)
    {
        json.WriteString("group", Result.Name);
        json.WriteString("verdict", Result.Verdict);
        json.WriteBoolean("converged", HasConverged);
        json.WriteNumber("seconds", Math.Round(Result.Seconds, Decimals));
        if (Folder is not null)
        {
            json.WriteString("folder", Folder);
            json.WriteNumber("samples", Samples);
            json.WriteNumber("categories", Categories);
            json.Texts("components", Components);
            json.WriteNumber("leastEss", LeastEss);
            json.WriteNumber("worstRhat", WorstRhat);
        }

        MessageJson.Write(json, Result.Messages);
    }
}
