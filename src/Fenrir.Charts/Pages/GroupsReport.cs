using Fenrir.IO;

namespace Fenrir.Charts;

/// <summary>The report of many groups: an overview, their compositions, and then what each fit found.</summary>
internal static class GroupsReport
{
    private const string Title = "Fenrir report";

    // With these caps the page stays quick to open.
    private const int MostRows = 2000;
    private const int MostSections = 500;

    /// <param name="path">The file to write.</param>
    /// <param name="run">The groups.</param>
    /// <param name="sketchOf">Reads a group's sketch, so that they need not all be in memory.</param>
    public static void Write(string path, GroupsRun run, Func<GroupRecord, GroupSketch?> sketchOf)
    {
        var page = new Page(path, Title);
        page.Element("h1", Title);
        page.Element("p", $"Made by Fenrir.Native {RunFile.Release}.", "note");

        // Those that need a look come first, so that no cap hides them.
        GroupRecord[] groups = [.. run.Groups.OrderBy(group => group.HasConverged)];
        WriteOverview(page, run, groups);
        WriteCompositions(page, run.Groups, sketchOf);
        page.Element("h2", "What was found");
        page.Element(
            "p",
            "Brackets hold 95% credible intervals. For the whole report of one group, run "
                + $"fenrir merge DIR/{GroupFolders.Parent}/NAME --out ANOTHER.{Cut(groups, MostSections)}",
            "note"
        );
        foreach (GroupRecord group in groups.Take(MostSections))
        {
            using Page.OpenElement section = page.Open("section");
            page.Element("h3", $"{group.Result.Name}{(group.HasConverged ? "" : $" ({group.Result.Verdict})")}");
            string[] warnings =
            [
                .. group
                    .Result.Messages.Where(message => message.Severity > Severity.Note)
                    .Select(message => $"{message}"),
            ];
            if (warnings.Length > 0)
            {
                using Page.OpenElement box = page.Open(
                    "div",
                    group.HasConverged ? "verdict doubtful" : "verdict failed"
                );
                page.List(warnings);
            }

            page.List(sketchOf(group)?.Headlines ?? []);
        }

        page.Save();
    }

    private static string Cut(GroupRecord[] groups, int most) =>
        groups.Length > most
            ? $" Only {Words.Show(most)} groups are shown here; run.json and the tables have all."
            : "";

    private static void WriteOverview(Page page, GroupsRun run, GroupRecord[] groups)
    {
        page.Element("h2", "Overview");
        string style =
            !groups.All(group => group.HasConverged) ? "verdict failed"
            : groups.Any(group => group.HasWarnings) ? "verdict doubtful"
            : "verdict";
        using (page.Open("section", style))
        {
            page.Element("strong", run.Tally);
        }

        page.Element("p", $"Each group was fitted separately, with a step of {run.Step}.{Cut(groups, MostRows)}");
        page.Table(GroupRecord.Header, groups.Take(MostRows).Select(group => group.Cells), GroupRecord.WordColumns);
    }

    private static void WriteCompositions(Page page, GroupRecord[] groups, Func<GroupRecord, GroupSketch?> sketchOf)
    {
        GroupRecord[] fitted = Array.FindAll(groups, group => group.Folder is not null);
        (string, GroupSketch)[] shown =
        [
            .. from record in fitted.Intersect(
                fitted.OrderByDescending(own => own.Samples).Take(GroupsFigure.MostPanels)
            )
            let sketch = sketchOf(record)
            where sketch is not null
            select (record.HasConverged ? record.Result.Name : $"{record.Result.Name} (unconverged)", sketch),
        ];
        if (shown.Length > 0)
        {
            page.Figure("composition", GroupsFigure.Of(shown, areAll: shown.Length == fitted.Length));
        }
    }
}
