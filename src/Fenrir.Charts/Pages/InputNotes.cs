using System.Text.RegularExpressions;

namespace Fenrir.Charts;

/// <summary>
/// The notes on a table, with each file's name in place of its path: a report is passed on, and a path tells of its
/// owner's machine. The paths are taken from the note on what was read, because a saved fit keeps nothing else of them.
/// </summary>
internal sealed partial class InputNotes
{
    public InputNotes(IReadOnlyList<string> notes)
    {
        string? summary = notes.FirstOrDefault(WhatWasRead().IsMatch);
        GroupCollection files = WhatWasRead().Match(summary ?? "").Groups;
        string[] paths = [files["table"].Value, files["sheet"].Value];

        // One path may end with the other, so the longer goes first.
        string[] longestFirst = [.. paths.Where(path => path != "").OrderByDescending(path => path.Length)];
        Remarks = [.. notes.Where(note => note != summary).Select(WithoutFolders)];
        if (summary is not null)
        {
            Name = FileName(files["table"].Value);
            HowRead = WithoutFolders(summary);
        }

        string WithoutFolders(string note) => longestFirst.Aggregate(note, WithoutFolder);
    }

    /// <summary>The name of the table's file, or null if it was built in memory.</summary>
    public string? Name { get; }

    /// <summary>The note on what was read, if it was.</summary>
    public string? HowRead { get; }

    /// <summary>The other notes, which tell of what was left out or looks wrong.</summary>
    public string[] Remarks { get; }

    /// <summary>A fit may have been saved on another system, so either separator counts.</summary>
    private static string FileName(string path) => path[(path.LastIndexOfAny(['/', '\\']) + 1)..];

    private static string WithoutFolder(string note, string path) =>
        note.Replace(path, FileName(path), StringComparison.Ordinal);

    [GeneratedRegex(
        @"^Read (?<table>.+) as [^:/\\]+: [\d,]+ samples? of (.*\); .*?, by (?<sheet>.+)\.$)?",
        RegexOptions.Singleline
    )]
    private static partial Regex WhatWasRead();
}
