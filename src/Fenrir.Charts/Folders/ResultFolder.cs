using System.Diagnostics;
using Fenrir.IO;

namespace Fenrir.Charts;

/// <summary>The folder that the tool's fit command writes: its tables, report, saved fit and run.json.</summary>
public static class ResultFolder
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
        using var folder = new FitFolder(
            new(posterior, []),
            options.ViewOf(posterior.Counts),
            options,
            null,
            cancellation
        );
        folder.Write(staged.WorkFolder);
        cancellation.ThrowIfCancellationRequested();
        staged.Commit();
    }

    /// <summary>
    /// Fits each group apart, as <see cref="Model.FitEach"/> does, and writes one folder of all, as the tool's
    /// <c>fit --each</c> does. If it is interrupted, the same call goes on where it stopped.
    /// </summary>
    /// <param name="model">The model.</param>
    /// <param name="groups">The groups.</param>
    /// <param name="path">The folder, which is made if it is missing.</param>
    /// <param name="method">The options of either method of fitting, by default the exact one.</param>
    /// <param name="options">What to write, and in which coordinates.</param>
    /// <param name="progress">Hears how many groups are done.</param>
    /// <param name="cancellation">Stops the work, leaving any earlier result as it was.</param>
    /// <returns>A result for each group, in their order.</returns>
    /// <exception cref="InputException">Every group was refused, or a file is in the way.</exception>
    public static ImmutableArray<GroupResult> WriteEach(
        Model model,
        IEnumerable<CountGroup> groups,
        string path,
        FitOptions? method = null,
        FolderOptions? options = null,
        IProgress<FitProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(model);
        return WriteGroups(model, null, groups, path, method, options, progress, cancellation);
    }

    /// <summary>
    /// As <see cref="WriteEach"/>, with the model of an earlier folder of groups, and with each group's chains starting
    /// from its own fit there. The two folders may be the same.
    /// </summary>
    public static ImmutableArray<GroupResult> RefitEach(
        string earlier,
        IEnumerable<CountGroup> groups,
        string path,
        SampleOptions? method = null,
        FolderOptions? options = null,
        IProgress<FitProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        var starts = new EarlierGroups(earlier);
        return WriteGroups(starts.Model, starts, groups, path, method, options, progress, cancellation);
    }

    private static ImmutableArray<GroupResult> WriteGroups(
        Model model,
        EarlierGroups? earlier,
        IEnumerable<CountGroup> groups,
        string path,
        FitOptions? method,
        FolderOptions? options,
        IProgress<FitProgress>? progress,
        CancellationToken cancellation
    )
    {
        var clock = Stopwatch.StartNew();
        options ??= new FolderOptions();
        var job = new GroupsJob(
            model,
            groups,
            method ?? new SampleOptions(),
            options,
            (_, counts) => options.ViewOf(counts),
            earlier
        );
        using var staged = new StagedFolder(path, job.Kind, []);
        GroupsRun run = job.Run(staged, progress, cancellation);
        GroupsFolder.Write(staged, run, options.HasReport, () => clock.Elapsed, cancellation);
        cancellation.ThrowIfCancellationRequested();
        staged.Commit();
        return [.. run.Groups.Select(group => group.Result)];
    }
}
