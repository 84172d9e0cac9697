using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>The file of track's --state. One run has it at a time, since each save replaces all of it.</summary>
internal sealed class StateFile(string path) : IDisposable
{
    /// <summary>Saving replaces the file, so the lock is on another beside it.</summary>
    private readonly FileStream turn = Lock(path);

    public string Path => path;

    /// <summary>The trackers to go on with. After a refit that has caught up with them there are none.</summary>
    /// <param name="ends">Where the fit that was named leaves each of its series.</param>
    /// <param name="terminal">Hears of a new start.</param>
    public SavedTracker[] ReadFor(IReadOnlyList<TrackerSnapshot> ends, Terminal terminal)
    {
        SavedTracker[] saved = File.Exists(path) ? TrackerFile.Read(path) : [];
        if (Array.TrueForAll(saved, tracker => tracker.Snapshot.Filter.SharesFitWith(ends[0].Filter)))
        {
            return saved;
        }

        Dictionary<string, TrackerSnapshot> bySeries = ends.ToDictionary(end => end.Series);
        foreach (TrackerSnapshot old in saved.Select(tracker => tracker.Snapshot))
        {
            if (Shortfall(old, bySeries.GetValueOrDefault(old.Series)) is { } shortfall)
            {
                throw ToolCodes.StateOfOtherFit.Refuse(
                    $"Its trackers came from another fit, and {shortfall}.",
                    "Refit with every sample that they have taken, or name a new --state file.",
                    path
                );
            }
        }

        terminal.Say(
            ToolCodes.StateRestarted.Say(
                "Its trackers came from an earlier fit, so they start again from this one.",
                place: path
            )
        );
        return [];
    }

    public void Write(SavedTracker[] trackers) => TrackerFile.Write(trackers, path);

    public void Dispose() => turn.Dispose();

    /// <summary>What an old tracker knows that a new fit does not, if anything.</summary>
    private static string? Shortfall(TrackerSnapshot old, TrackerSnapshot? fitted) =>
        (fitted?.LastTime, old.LastTime) switch
        {
            (_, null) => null,
            (null, _) => $"this one lacks series '{old.Series}'",
            _ when old
                    .Filter.Space.Categories.Intersect(fitted!.Filter.Space.Categories)
                    .All(name => name == CountTable.Other) => "this one has other categories",
            ({ } end, { } last) when end.Mismatch(last) is not null || end < last =>
                $"series '{old.Series}' has reached {last}, while this fit ends at {end}",
            _ => null,
        };

    private static FileStream Lock(string path)
    {
        var file = new FileInfo(path);
        string name = System.IO.Path.Combine(file.DirectoryName ?? "", $".{file.Name}.lock");
        try
        {
            return new FileStream(
                name,
                FileMode.OpenOrCreate,
                FileAccess.Write,
                FileShare.None,
                0,
                FileOptions.DeleteOnClose
            );
        }
        catch (IOException) when (File.Exists(name))
        {
            throw ToolCodes.StateInUse.Refuse(
                "Another run of track is using it, and each would wipe what the other saves.",
                "Send all rows to one run, or give each its own --state file.",
                path
            );
        }
        catch (Exception error) when (error is DirectoryNotFoundException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"{path} cannot be written: its folder is missing or read-only. Create the folder, or choose another.",
                error
            );
        }
    }
}
