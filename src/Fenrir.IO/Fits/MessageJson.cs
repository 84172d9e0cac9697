using System.Text.Json;
using System.Text.RegularExpressions;

namespace Fenrir.IO;

/// <summary>Messages in run.json and in saved fits.</summary>
internal static partial class MessageJson
{
    private const string Key = "messages";

    public static void Write(Utf8JsonWriter json, IEnumerable<Message> messages) =>
        json.Objects(Key, messages, message =>
        {
            json.WriteString("code", message.Code);
            json.WriteString("severity", ModelWriter.Key(message.Severity));
            json.WriteString("place", message.Place);
            json.WriteString("text", message.Text);
            json.WriteString("remedy", message.Remedy);
        });

    public static IEnumerable<Message> Read(JsonPlace header) =>
        header.Find(Key)?.Items().Select(ReadOne) ?? FromNotes(header["notes"].Texts());

    private static Message ReadOne(JsonPlace at) =>
        new(
            at["code"].Text(),
            at["severity"].OneOf<Severity>(),
            at["place"].Text(),
            at["text"].Text(),
            at["remedy"].Text()
        );

    /// <summary>
    /// Formats 1 and 3 hold plain notes, with the input's paths as they were typed. Those must not pass into a report
    /// or another fit.
    /// </summary>
    private static IEnumerable<Message> FromNotes(string[] notes)
    {
        GroupCollection files = WhatWasRead().Match(notes.FirstOrDefault() ?? "").Groups;

        // One path may end with the other, so the longer goes first.
        string[] paths =
        [
            .. new[] { files["table"].Value, files["sheet"].Value }
                .Where(path => path != "")
                .OrderByDescending(path => path.Length),
        ];
        return notes.Select(note => Codes.TableNote.Say(paths.Aggregate(note, WithoutFolder)));
    }

    /// <summary>A fit may have been saved on another system, so either separator counts.</summary>
    private static string WithoutFolder(string note, string path) =>
        note.Replace(path, path[(path.LastIndexOfAny(['/', '\\']) + 1)..], StringComparison.Ordinal);

    [GeneratedRegex(
        @"^Read (?<table>.+) as [^:/\\]+: [\d,]+ samples? of (.*\); .*?, by (?<sheet>.+)\.$)?",
        RegexOptions.Singleline
    )]
    private static partial Regex WhatWasRead();
}
