using System.Runtime.CompilerServices;
using Fenrir.IO;

namespace Fenrir.Charts;

/// <summary>Makes one result of groups that each have their folder.</summary>
internal static class GroupsFolder
{
    /// <summary>Writes the joined tables, the report and run.json.</summary>
    /// <param name="staged">It has the groups' folders.</param>
    /// <param name="run">The groups.</param>
    /// <param name="hasReport">Whether to write the report.</param>
    /// <param name="elapsed">Gives the time of the run so far.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static void Write(
        StagedFolder staged,
        GroupsRun run,
        bool hasReport,
        Func<TimeSpan> elapsed,
        CancellationToken cancellation
    )
    {
        if (run.Part.Of == 1 && Array.TrueForAll(run.Groups, group => group.Folder is null))
        {
            throw AllRefused(run.Groups[0].Result.Name, run.Groups[0].Result.Messages[0]);
        }

        // An interrupted run may have had other groups.
        foreach (string? other in GroupFolders.In(staged.WorkFolder).Except(run.Groups.Select(group => group.Folder)))
        {
            GroupDigest.Delete(Path.Combine(staged.WorkFolder, other!));
        }

        JoinedTables.Write(staged, run.Groups, cancellation);
        if (hasReport)
        {
            WriteReport(staged, run);
        }

        staged.Write(RunFile.Name, stream => run.Write(stream, elapsed()));
    }

    /// <summary>Most likely the model or an option is wrong, which must not cost an earlier result.</summary>
    public static InputException AllRefused(string first, Message refusal) =>
        new(
            refusal with
            {
                Place =
                    $"Every group is refused, and first '{first}'{(refusal.Place is "" ? "" : $", {refusal.Place}")}",
            }
        );

    /// <summary>Never inlined, so that the charting libraries load only when it runs.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void WriteReport(StagedFolder staged, GroupsRun run) =>
        GroupsReport.Write(staged.PathFor(ResultKind.ReportName), run, group =>
            group.Folder is null ? null : GroupDigest.Read(Path.Combine(staged.WorkFolder, group.Folder))?.Sketch
        );
}
