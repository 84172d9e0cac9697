using System.Text.Json;

namespace Fenrir.Cli.Tests;

/// <summary>A long table of three sites, which differ in their length, their pace and their categories.</summary>
public abstract class GroupFixture : ToolFixture
{
    protected const string Flags = "--time day --category kind --count n --draws 32 --warmup 10";
    protected const string Each = $"fit ~/sites.csv {Flags} --each site --no-report";

    protected GroupFixture() =>
        WriteSites([.. Rows("east", 12, 2, 3), .. Rows("north", 9, 2, 4), .. Rows("west", 5, 6, 3)]);

    protected static string[] Sites { get; } = ["east", "north", "west"];

    protected static IEnumerable<string> Rows(string site, int samples, int gap, int kinds) =>
        from sample in Enumerable.Range(0, samples)
        from kind in Enumerable.Range(0, kinds)
        select $"{site},{sample * gap},k{kind},{20 + (((sample * 37) + (kind * 11) + (sample * kind * samples)) % 41)}";

    protected void WriteSites(IEnumerable<string> rows) =>
        File.WriteAllLines(Folder["sites.csv"], rows.Prepend("site,day,kind,n"));

    /// <summary>Every file of a result but those that hold times.</summary>
    protected Dictionary<string, string> Numbers(string folder) =>
        FolderContent
            .Read(Folder[folder])
            .Where(file => Path.GetExtension(file.Key) is ".csv" or ".fenrir")
            .ToDictionary();

    protected Dictionary<string, JsonElement> Groups(string folder) =>
        RunRecord(folder)
            .GetProperty("groups")
            .EnumerateArray()
            .ToDictionary(own => own.GetProperty("group").GetString()!);

    protected string[] Verdicts(string folder) =>
        [.. Groups(folder).Select(group => $"{group.Key} {group.Value.GetProperty("verdict")}")];
}
