using Fenrir.IO;

namespace Fenrir.Charts;

/// <summary>Joins the parts of a table's groups, which were fitted apart.</summary>
internal sealed class GroupsMerger
{
    private readonly (string Folder, GroupsRun Run)[] parts;

    /// <summary>Refuses folders that are not all the parts of one run, each once.</summary>
    public GroupsMerger(string[] folders)
    {
        parts = Array.ConvertAll(folders, folder =>
            (
                folder,
                GroupsRun.Read(folder)
                    ?? throw new InputException(
                        $"{folder} holds no fits of groups, and others do. Give only the parts."
                    )
            )
        );
        (string first, GroupsRun run) = parts[0];
        if (
            Array.Find(parts, part => (part.Run.Inputs, part.Run.Part.Of) != (run.Inputs, run.Part.Of)).Folder is
            { } odd
        )
        {
            throw new InputException(
                $"{odd} and {first} differ in their data, options, release or number of parts. "
                    + "Fit all parts with one command."
            );
        }

        ILookup<int, string> given = parts.ToLookup(part => part.Run.Part.Number, part => part.Folder);
        if (Enumerable.Range(1, run.Part.Of).FirstOrDefault(number => given[number].Count() != 1) is > 0 and int wrong)
        {
            string fault = given.Contains(wrong) ? "is given twice" : "is missing";
            throw new InputException($"Part {wrong} of {run.Part.Of} {fault}. Give each part once.");
        }

        IEnumerable<GroupRecord> groups = parts.SelectMany(part => part.Run.Groups);
        Run = run with
        {
            Part = GroupsPart.Whole,
            Groups = [.. groups.OrderBy(group => group.Result.Name, NaturalOrder.Instance)],
        };
    }

    public GroupsRun Run { get; }

    public ResultKind Kind =>
        ResultKind.Fit with
        {
            Groups = [.. Run.Groups.Select(group => group.Folder).OfType<string>()],
        };

    /// <summary>Copies the groups' folders, whose files must be as they were written.</summary>
    public void CopyTo(StagedFolder staged, CancellationToken cancellation)
    {
        foreach ((string from, GroupsRun run) in parts)
        {
            FileRecord record = new TargetFolder(from, ResultKind.Fit).ReadRecord();
            foreach (string group in run.Groups.Select(group => group.Folder).OfType<string>())
            {
                cancellation.ThrowIfCancellationRequested();
                string[] names = [.. ResultKind.NamesIn(group).Where(name => record.Of(name) is not null)];
                if (
                    !GroupFolders.IsPath(group)
                    || names is []
                    || names.Any(name => record.Of(name) != FileRecord.Fingerprint(from, name))
                )
                {
                    throw new InputException(
                        $"The files of {Path.Combine(from, group)} are not as they were written. Fit that part again, "
                            + "or copy it whole, with its hidden files."
                    );
                }

                GroupDigest.MakeEmpty(Path.Combine(staged.WorkFolder, group));
                Array.ForEach(names, name =>
                    File.Copy(Path.Combine(from, name), Path.Combine(staged.WorkFolder, name))
                );
            }
        }
    }
}
