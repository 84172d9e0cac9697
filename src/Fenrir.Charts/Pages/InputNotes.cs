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
        Match? read = notes.Select(note => WhatWasRead().Match(note)).FirstOrDefault(match => match.Success);
        string[] paths = read is null ? [] : [read.Groups["table"].Value, read.Groups["sheet"].Value];
        Name = paths.Select(FileName).FirstOrDefault();

        // One path may end with the other, so the longer goes first.
        string[] longestFirst = [.. paths.Where(path => path != "").OrderByDescending(path => path.Length)];
        Notes = [.. notes.Select(note => longestFirst.Aggregate(note, WithoutFolder))];
    }

    /// <summary>The name of the table's file, or null if it was built in memory.</summary>
    public string? Name { get; }

    public string[] Notes { get; }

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
