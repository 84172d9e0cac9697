namespace Fenrir.IO;

/// <summary>The saved fits of an earlier run of groups, from which each group's chains may start.</summary>
internal sealed class EarlierGroups
{
    private readonly Dictionary<string, string> files;

    public EarlierGroups(string folder)
    {
        GroupsRun? run = GroupsRun.Read(folder);
        files = (run?.Groups ?? [])
            .Where(group => group.Folder is not null)
            .Select(group => (group.Result.Name, Path.Combine(folder, group.Folder!, FitFile.NameInFolder)))
            .Where(group => File.Exists(group.Item2))
            .ToDictionary();
        Model =
            run is not null && files.Count > 0
                ? run.Model
                : throw new InputException(words =>
                    $"{folder} holds no saved fits of groups. Give a folder that was fitted with {words(Setting.Each)}."
                );
    }

    /// <summary>The model as that run was given it.</summary>
    public Model Model { get; }

    /// <summary>Null for a group that has no earlier fit.</summary>
    public string? FingerprintOf(string group) =>
        files.TryGetValue(group, out string? file) ? FileRecord.Fingerprint(file, isSavedFit: true) : null;

    /// <summary>Null if the group has no fit that opens, which costs it only time.</summary>
    public Posterior? Open(string group, FitOptions share, CancellationToken cancellation)
    {
        try
        {
            var limits = new LoadOptions { Threads = share.Threads, MemoryMegabytes = share.MemoryMegabytes };
            return files.TryGetValue(group, out string? file) ? FitFile.Open(file, limits, cancellation) : null;
        }
        catch (InputException)
        {
            return null;
        }
    }
}
