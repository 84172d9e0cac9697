using System.Diagnostics;
using System.IO.Hashing;
using System.Text;
using System.Text.Json;
using Fenrir.IO;

namespace Fenrir.Charts;

/// <summary>
/// Fits groups into a folder for each. A group that an interrupted run finished is kept, if the hash of all that its
/// files were made from is still the same.
/// </summary>
internal sealed class GroupsJob
{
    private readonly Model stated;
    private readonly Model model;
    private readonly EarlierGroups? earlier;
    private readonly CountGroup[] groups;
    private readonly FitOptions method;
    private readonly FolderOptions options;
    private readonly Dictionary<string, string> folders;
    private readonly Dictionary<string, (ResultView View, string Inputs)> plans = [];
    private int resumed;

    /// <param name="model">The model.</param>
    /// <param name="groups">All groups, in whichever part they are.</param>
    /// <param name="method">The options of every fit.</param>
    /// <param name="options">What to write.</param>
    /// <param name="viewOf">How a group's results are given. It may refuse the group.</param>
    /// <param name="earlier">The fits from which the groups' chains start, if there are any.</param>
    public GroupsJob(
        Model model,
        IEnumerable<CountGroup> groups,
        FitOptions method,
        FolderOptions options,
        Func<Model, CountTable, ResultView> viewOf,
        EarlierGroups? earlier
    )
    {
        CountGroup[] given = GroupRunner.Checked(groups);
        stated = model;
        this.model = model.WithStepOf(given);
        this.earlier = earlier;
        this.method = method;
        this.options = options;
        method.Check();
        folders = GroupFolders.Of(given.Select(group => group.Name));
        byte[] settings = Settings();
        this.groups = Array.ConvertAll(given, Planned);
        if (plans.Count == 0)
        {
            throw GroupsFolder.AllRefused(given[0].Name, this.groups[0].Cause!.RefusalIn(options.Words));
        }

        CountGroup Planned(CountGroup group)
        {
            try
            {
                ResultView view = viewOf(this.model, group.RequireCounts());
                plans[group.Name] = (view, InputsOf(group, view, settings));
                return group;
            }
            catch (InputException refusal)
            {
                return new CountGroup(group.Name, refusal);
            }
        }
    }

    public GroupsPart Part { get; init; } = GroupsPart.Whole;

    /// <summary>The files that the result has and replaces.</summary>
    public ResultKind Kind =>
        ResultKind.Fit with
        {
            Groups = [.. Own.Select(group => folders[group.Name])],
            Resumes = true,
        };

    /// <summary>Dealt by size, so that the parts take about as long.</summary>
    private CountGroup[] Own =>
        field ??= [
            .. groups.Intersect(GroupRunner.LargestFirst(groups).Where((_, i) => i % Part.Of == Part.Number - 1)),
        ];

    public GroupsRun Run(StagedFolder staged, IProgress<FitProgress>? progress, CancellationToken cancellation)
    {
        GroupRecord[] records = GroupRunner.Run(
            Own,
            method,
            (progress, cancellation),
            (group, share) => FitOne(group, share, Path.Combine(staged.WorkFolder, folders[group.Name]), cancellation),
            (group, cause, seconds) => new(new(group.Name, null, [cause.RefusalIn(options.Words)], seconds))
        );
        IEnumerable<string> inputs = groups.Select(group => $"{plans.GetValueOrDefault(group.Name).Inputs},");
        return new GroupsRun(
            stated,
            $"{model.Step}",
            Hash(Encoding.UTF8.GetBytes(string.Concat(inputs))),
            Part,
            records
        )
        {
            Resumed = resumed,
        };
    }

    private static string Hash(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(XxHash128.Hash(bytes));

    private string InputsOf(CountGroup group, ResultView view, byte[] settings)
    {
        using var bytes = new MemoryStream();
        bytes.Write(settings);
        CountFile.WriteTo(group.Counts!, bytes);
        JsonWriting.WriteObject(bytes, indented: false, json =>
        {
            json.Texts("group", [group.Name, $"{view}", earlier?.FingerprintOf(group.Name) ?? ""]);
            MessageJson.Write(json, group.Counts!.Messages);
            (group as FileGroup)?.Columns.Write(json);
        });
        return Hash(bytes.GetBuffer().AsSpan(0, (int)bytes.Length));
    }

    /// <summary>All that the groups have in common and that bears on their files. Threads and memory do not.</summary>
    private byte[] Settings()
    {
        using var bytes = new MemoryStream();
        JsonWriting.WriteObject(bytes, indented: false, json =>
        {
            json.Texts("run", [RunFile.Release, $"{(options.EveryStep, options.NoSave, options.NoTables)}"]);
            json.WriteString("method", JsonSerializer.Serialize(method.WithResources(threads: 1, memoryMegabytes: 0)));
            json.Object("model", () => ModelWriter.Write(json, model));
        });
        return bytes.ToArray();
    }

    private GroupRecord FitOne(CountGroup group, FitOptions share, string folder, CancellationToken cancellation)
    {
        long started = Stopwatch.GetTimestamp();
        CountTable counts = group.RequireCounts();
        (ResultView view, string inputs) = plans[group.Name];
        if (GroupDigest.Read(folder) is { } finished && finished.Inputs == inputs)
        {
            Interlocked.Increment(ref resumed);
            return finished.Record;
        }

        using var attempt = FitAttempt.Of(() =>
        {
            using Posterior? start = earlier?.Open(group.Name, share, cancellation);
            return model.Fit(counts, share, view, null, cancellation, start);
        });
        using var files = new FitFolder(attempt, view, options, null, cancellation)
        {
            Columns = (group as FileGroup)?.Columns,
            HasReport = false,
        };
        GroupDigest.MakeEmpty(folder);
        Message[] messages = files.Write(folder).Messages;
        GroupSketch? sketch = options.NoTables ? null : GroupSketch.Of(attempt.Fit, files.Results.View, cancellation);
        var result = new GroupResult(
            group.Name,
            attempt.Fit.Diagnose(cancellation).Outcome,
            [.. messages],
            Stopwatch.GetElapsedTime(started).TotalSeconds
        );
        var digest = new GroupDigest(inputs, GroupRecord.Of(attempt.Fit, result, folders[group.Name]), sketch);
        digest.Write(folder);
        return digest.Record;
    }
}
