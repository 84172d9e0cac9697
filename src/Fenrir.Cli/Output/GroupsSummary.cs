using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>What a finished run of many groups says and prints, and its exit code.</summary>
internal static class GroupsSummary
{
    /// <summary>As many as keep it to a screen or two.</summary>
    private const int MostRows = 60;

    /// <summary>What holds for every group is said once. So is each kind of note that only some have.</summary>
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
        IEnumerable<Message> counted =
            from result in fitted
            from message in result.Messages.Except(common).DistinctBy(message => message.Code)
            where message.Severity == Severity.Note && message.Code != TableCodes.TableRead.Code
            group (result.Name, Note: message) by message.Code into alike
            let first = alike.First()
            select About(first.Name, first.Note, alike.Count() - 1);
        return resumed
            .Concat(common)
            .Concat(counted)
            .Concat(
                from record in run.Groups
                from message in record.Result.Messages.Except(common)
                where message.Severity > Severity.Note
                select About(record.Result.Name, message, others: 0)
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

    private static Message About(string group, Message message, int others)
    {
        string more = others > 0 ? $" (and {Wording.Show(others, "N0")} more, in run.json)" : "";
        return message with { Place = $"group '{group}'{more}{(message.Place is "" ? "" : $", {message.Place}")}" };
    }
}
