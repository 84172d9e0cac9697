using Fenrir.IO;

namespace Fenrir.Charts;

/// <summary>The folder that the tool's fit command writes: its tables, report, saved fit and run.json.</summary>
public static partial class ResultFolder
{
    /// <summary>
    /// Writes the folder of a fit. An earlier result in it is replaced once the new one is complete, and no other file
    /// is touched.
    /// </summary>
    /// <param name="posterior">The fit.</param>
    /// <param name="path">The folder, which is made if it is missing.</param>
    /// <param name="options">What to write, and in which coordinates.</param>
    /// <param name="cancellation">Stops the work, leaving any earlier result as it was.</param>
    /// <exception cref="InputException">A file that is not of an earlier result is in the way.</exception>
    public static void Write(
        Posterior posterior,
        string path,
        FolderOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(posterior);
        options ??= new FolderOptions();
        using var staged = new StagedFolder(path, ResultKind.Fit, []);
        using var folder = new FitFolder(posterior, options.ViewOf(posterior.Counts), options, null, cancellation);
        folder.Write(staged.WorkFolder);
        cancellation.ThrowIfCancellationRequested();
        staged.Commit();
    }
}
