using Fenrir.IO;

namespace Fenrir.Charts;

/// <summary>All that the folder of many groups needs of a finished one, beside its tables.</summary>
/// <param name="Inputs">The hash of its data and options.</param>
/// <param name="Record">Its entry in run.json.</param>
/// <param name="Sketch">What the report shows of it. Null if it has no tables.</param>
internal sealed record GroupDigest(string Inputs, GroupRecord Record, GroupSketch? Sketch)
{
    /// <summary>Null unless the group in a folder is finished.</summary>
    public static GroupDigest? Read(string folder) =>
        GroupsRun.ReadJson(PathIn(folder)) is { } at
            ? new(
                at["inputs"].Text(),
                GroupRecord.Read(at),
                at.Find("sketch") is { } own ? GroupSketch.Read(own) : null
            )
            : null;

    /// <summary>The digest goes first, so that a kill cannot leave half a group marked as finished.</summary>
    public static void Delete(string folder)
    {
        File.Delete(PathIn(folder));
        Directory.Delete(folder, recursive: true);
    }

    public static void MakeEmpty(string folder)
    {
        if (Directory.Exists(folder))
        {
            Delete(folder);
        }

        Directory.CreateDirectory(folder);
    }

    public void Write(string folder) =>
        StagedFolder.WriteFile(PathIn(folder), stream => JsonWriting.WriteObject(stream, indented: false, json =>
            {
                json.WriteString("inputs", Inputs);
                Record.Write(json);
                if (Sketch is not null)
                {
                    json.Object("sketch", () => Sketch.Write(json));
                }
            }));

    private static string PathIn(string folder) => Path.Combine(folder, GroupFolders.DigestName);
}
