using System.Text;
using System.Text.Json;
using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>
/// Knows the tool's files by their form, where there is no record: release 0.1.0 kept none, and a copy may lack it.
/// A form cannot show that no number was edited, so files known only in this way are set aside and not deleted.
/// </summary>
internal static class FamiliarForms
{
    private const string FirstRelease = "0.1.0";
    private const string Statistics = "mean,sd,q2.5,q50,q97.5";

    /// <summary>Enough of a file's start to hold any of the signs that are looked for.</summary>
    private const int StartLength = 1024;

    private static readonly string[] RunKeys = ["samples", "categories", "totalCount", "chains", "model", "seconds"];

    /// <summary>
    /// Each file's header in the release that first wrote it. Later ones only add columns to the end.
    /// </summary>
    private static readonly Dictionary<string, string> Headers = new()
    {
        ["states.csv"] = $"series,time,state,category,{Statistics},ess,rhat",
        ["composition.csv"] = $"series,time,category,{Statistics},ess,rhat",
        ["components.csv"] = $"series,time,component,category,{Statistics},ess,rhat",
        ["effects.csv"] = $"series,state,category,{Statistics},ess,rhat,probabilityPositive,group",
        ["changes.csv"] = $"series,state,category,{Statistics},ess,rhat,falseSignRate,group",
        ["growth.csv"] = $"series,time,category,{Statistics},ess,rhat,probabilityPositive,per",
        ["contrast.csv"] = $"series,time,category,{Statistics},ess,rhat,probabilityPositive,from",
        ["parameters.csv"] = $"name,{Statistics},ess,rhat",
        ["covariance.csv"] = $"category,other,{Statistics},correlation.mean,correlation.q2.5,correlation.q97.5",
        ["forecast.csv"] = $"series,time,category,{Statistics}",
        ["forecast-counts.csv"] = $"series,time,category,{Statistics}",
        ["forecast-draws.csv"] = ".chain,.iteration,.draw",
        ["true-states.csv"] = "series,time,state,category,value",
        ["true-parameters.csv"] = "name,value",
    };

    public static bool IsFromFirstRelease(string folder) => ReleaseOf(folder) == FirstRelease;

    /// <summary>Tables with neither run.json nor a saved fit beside them are someone's copies.</summary>
    public static bool IsOfFit(string folder, string name) =>
        name switch
        {
            RunFile.Name => ReleaseOf(folder) is not null,
            FitFile.NameInFolder => HasSavedFit(folder),
            _ when ReleaseOf(folder) is null && !HasSavedFit(folder) => false,
            "report.html" => Start(folder, name).Contains("<title>Fenrir report</title>", StringComparison.Ordinal),
            _ => IsTable(folder, name),
        };

    /// <summary>Any table may start "series,time", so counts must also have the true states' samples.</summary>
    public static bool IsOfSimulation(string folder, string name)
    {
        const string States = "true-states.csv";
        if (!IsTable(folder, States))
        {
            return false;
        }

        if (name != "counts.csv")
        {
            return IsTable(folder, name);
        }

        return HasForm(folder, name, "series,time", moreColumns: true)
            && Occasions(folder, name).SetEquals(Occasions(folder, States));
    }

    public static bool IsExport(string folder, string name) =>
        HasForm(folder, name, ".chain,.iteration,.draw", moreColumns: true);

    public static bool IsTable(string folder, string name) =>
        HasForm(folder, name, Headers[name], moreColumns: !IsFromFirstRelease(folder));

    private static bool HasSavedFit(string folder) =>
        Start(folder, FitFile.NameInFolder).StartsWith("FENRFIT\n", StringComparison.Ordinal);

    /// <summary>The release that wrote the folder's run.json, or null if none did.</summary>
    private static string? ReleaseOf(string folder)
    {
        using FileStream? stream = Fingerprint.OpenContent(Path.Combine(folder, RunFile.Name));
        if (stream is null)
        {
            return null;
        }

        try
        {
            using JsonDocument json = JsonDocument.Parse(stream);
            JsonElement run = json.RootElement;
            bool complete = Array.TrueForAll(RunKeys, key => run.TryGetProperty(key, out _));
            return complete ? run.GetProperty("release").GetString() : null;
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException)
        {
            return null;
        }
    }

    private static string Start(string folder, string name)
    {
        using FileStream? stream = Fingerprint.OpenContent(Path.Combine(folder, name));
        byte[] start = new byte[StartLength];
        int length = stream?.ReadAtLeast(start, StartLength, throwOnEndOfStream: false) ?? 0;
        return Encoding.UTF8.GetString(start, 0, length);
    }

    /// <summary>Whether a file has this header, and rows that are all as wide as its first.</summary>
    private static bool HasForm(string folder, string name, string header, bool moreColumns)
    {
        string start = Start(folder, name);
        bool exact = start.StartsWith(header + "\n", StringComparison.Ordinal);
        bool longer = start.StartsWith(header + ",", StringComparison.Ordinal);
        return (exact || (longer && moreColumns)) && IsRectangular(Path.Combine(folder, name));
    }

    private static bool IsRectangular(string path)
    {
        using FileStream stream = Fingerprint.OpenContent(path) ?? throw new FileNotFoundException(null, path);
        int headerCommas = -1;
        int commas = 0;
        bool quoted = false;
        int last = 0;
        for (int letter = stream.ReadByte(); letter >= 0; letter = stream.ReadByte())
        {
            last = letter;
            if (letter == '"')
            {
                quoted = !quoted;
            }
            else if (letter == ',' && !quoted)
            {
                commas++;
            }
            else if (letter == '\n' && !quoted)
            {
                if (headerCommas >= 0 && commas != headerCommas)
                {
                    return false;
                }

                headerCommas = commas;
                commas = 0;
            }
        }

        return last == '\n' && !quoted;
    }

    /// <summary>The first two fields of each line, which are the series and the time.</summary>
    private static HashSet<string> Occasions(string folder, string name) =>
        [.. File.ReadLines(Path.Combine(folder, name)).Select(line => string.Join(',', line.Split(',', 3).Take(2)))];
}
