using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>What a finished run of many groups says and prints, and its exit code.</summary>
internal static class GroupsSummary
{
    /// <summary>As many as keep it to a screen or two.</summary>
    private const int MostRows = 60;

    /// <summary>What holds for every group is said once. Of the rest, the notes are left to run.json.</summary>
    public static IEnumerable<Message> Messages(GroupsRun run)
    {
        GroupResult[] fitted = [.. run.Groups.Where(group => group.Folder is not null).Select(group => group.Result)];
        Message[] common =
        [
            .. fitted
                .Take(1)
                .SelectMany(first => first.Messages)
                .Where(message => message.Severity < Severity.Error)
                .Where(message => Array.TrueForAll(fitted, other => other.Messages.Contains(message))),
        ];
        Message[] resumed =
            run.Resumed > 0
                ?
                [
                    StorageCodes.Resumed.Say(
                        $"Kept {Wording.Count(run.Resumed, "group")} that an interrupted run had finished."
                    ),
                ]
                : [];
        return resumed
            .Concat(common)
            .Concat(
                from record in run.Groups
                from message in record.Result.Messages.Except(common)
                where message.Severity > Severity.Note
                select message with
                {
                    Place = $"group '{record.Result.Name}'{(message.Place is "" ? "" : $", {message.Place}")}",
                }
            );
    }

    public static string Describe(GroupsRun run, TimeSpan elapsed, string folder)
    {
        GroupRecord[] shown = [.. run.Groups.OrderBy(group => group.HasConverged).Take(MostRows)];
        int more = run.Groups.Length - shown.Length;
        return string.Join(
            '\n',
            [
                .. Wording.Table([GroupRecord.Header, .. shown.Select(group => group.Cells)]),
                .. more > 0 ? [$"and {Wording.Show(more, "N0")} more, in run.json"] : Array.Empty<string>(),
                $"\n{run.Tally}. The step is {run.Step}.",
                $"Fitted in {Wording.Show(elapsed.TotalSeconds, "F2")} s. The results are in {folder}.",
            ]
        );
    }

    public static int ExitCode(GroupsRun run) =>
        run.Groups.Any(group => group.Result.Outcome is null) ? Tool.BadInput
        : run.Groups.Any(group => !group.Result.Succeeded) ? Tool.NotConverged
        : Tool.Success;
}
