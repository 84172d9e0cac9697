using Fenrir;
using Fenrir.IO;

namespace LiveMonitor;

/// <summary>
/// A fit, and its trackers with their checkpoint. Each generation has files of its own, and its fit is saved last, so
/// wherever a kill comes, the newest saved fit has a checkpoint that belongs to it.
/// </summary>
internal sealed record Generation(int Number, Posterior Fit, TrackerSet Trackers, TrackerCheckpoint Checkpoint)
    : IDisposable
{
    /// <summary>The newest in a folder, or null.</summary>
    public static async Task<Generation?> OpenAsync(string folder, Action<Message> tell, CancellationToken cancellation)
    {
        int number = Directory
            .CreateDirectory(folder)
            .GetFiles("*.fenrir")
            .Select(file => int.TryParse(Path.GetFileNameWithoutExtension(file.Name), out int own) ? own : 0)
            .DefaultIfEmpty()
            .Max();
        if (number == 0)
        {
            return null;
        }

        Posterior fit = await FitFile.OpenAsync(FitPath(folder, number), cancellation: cancellation);
        TrackerSet trackers = await fit.TrackManyAsync(cancellation);
        return new(
            number,
            fit,
            trackers,
            TrackerCheckpoint.Open(StatePath(folder, number), trackers, tell, cancellation)
        );
    }

    /// <summary>Saves a new fit, whose trackers have caught up, and removes the files of the one before.</summary>
    public static async Task<Generation> SaveAsync(
        string folder,
        Generation? before,
        Posterior fit,
        TrackerSet trackers,
        Action<Message> tell
    )
    {
        int number = (before?.Number ?? 0) + 1;
        File.Delete(StatePath(folder, number));
        var checkpoint = TrackerCheckpoint.Open(StatePath(folder, number), trackers, tell);
        await FitFile.SaveAsync(fit, FitPath(folder, number));
        before?.Dispose();
        File.Delete(FitPath(folder, number - 1));
        File.Delete(StatePath(folder, number - 1));
        return new(number, fit, trackers, checkpoint);
    }

    public void Dispose()
    {
        Checkpoint.Dispose();
        Fit.Dispose();
    }

    private static string FitPath(string folder, int number) => Path.Join(folder, $"{number}.fenrir");

    private static string StatePath(string folder, int number) => Path.Join(folder, $"{number}.tracker");
}
