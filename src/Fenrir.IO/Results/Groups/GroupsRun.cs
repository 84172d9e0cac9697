using System.Text.Json;

namespace Fenrir.IO;

/// <summary>One of several shares of a table's groups, which are fitted apart and then merged.</summary>
/// <param name="Number">From 1.</param>
/// <param name="Of">The number of shares.</param>
internal sealed record GroupsPart(int Number, int Of)
{
    public static GroupsPart Whole { get; } = new(1, 1);
}

/// <summary>The run.json of many groups.</summary>
/// <param name="Model">The model as it was given.</param>
/// <param name="Step">The step that they share.</param>
/// <param name="Inputs">A hash of the data and the options of all groups, in whichever part they are.</param>
/// <param name="Part">The part that these groups are.</param>
/// <param name="Groups">The groups.</param>
internal sealed record GroupsRun(Model Model, string Step, string Inputs, GroupsPart Part, GroupRecord[] Groups)
{
    private const string GroupsKey = "groups";

    /// <summary>How many of the groups an interrupted run had finished.</summary>
    public int Resumed { get; init; }

    /// <summary>How many groups there are, and how many have each verdict.</summary>
    public string Tally =>
        string.Join(
            ", ",
            Groups
                .CountBy(group => group.Result.Verdict)
                .OrderBy(verdict => verdict.Key, StringComparer.Ordinal)
                .Select(verdict => $"{Show(verdict.Value, "N0")} {verdict.Key.Replace("partly", "partly converged")}")
                .Prepend(Count(Groups.Length, "group"))
        );

    /// <summary>Null unless the folder holds the result of groups.</summary>
    public static GroupsRun? Read(string folder)
    {
        string path = Path.Combine(folder, RunFile.Name);
        if (ReadJson(path) is not { } run || run.Find("parts") is not { } parts)
        {
            return null;
        }

        var part = new GroupsPart(run["part"].Integer(), parts.Integer());
        return new(
            ModelReader.Read(run["model"]),
            run["step"].Text(),
            run["inputs"].Text(),
            part,
            run[GroupsKey].Items().Map(GroupRecord.Read)
        );
    }

    /// <summary>Null where there is no file, or one that was cut short.</summary>
    public static JsonPlace? ReadJson(string path)
    {
        try
        {
            return File.Exists(path) ? new JsonPlace(JsonElement.Parse(File.ReadAllBytes(path)), path) : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    public void Write(Stream stream, TimeSpan elapsed) => JsonWriting.WriteObject(stream, indented: true, json =>
        {
            json.WriteString("release", RunFile.Release);
            json.WriteString("step", Step);
            json.WriteBoolean("converged", Array.TrueForAll(Groups, group => group.HasConverged));
            json.Object("seconds", () => json.WriteNumber("total", Math.Round(elapsed.TotalSeconds, 4)));
            json.Object("model", () => ModelWriter.Write(json, Model));
            json.WriteString("inputs", Inputs);
            json.WriteNumber("part", Part.Number);
            json.WriteNumber("parts", Part.Of);
            json.Objects(GroupsKey, Groups, group =>
            {
                group.Write(json);
                json.Flush();
            });
        });
}
