namespace Fenrir.IO;

/// <summary>The kinds of message about a table's file. docs/table-messages.md lists them.</summary>
internal static class TableCodes
{
    // What was done.
    public static MessageKind TableRead { get; } = new("table-read", Severity.Note);
    public static MessageKind SkippedLines { get; } = new("skipped-lines", Severity.Note);
    public static MessageKind SetAside { get; } = new("set-aside", Severity.Note);
    public static MessageKind LeftOut { get; } = new("left-out", Severity.Note);
    public static MessageKind ReadAs { get; } = new("read-as", Severity.Note);
    public static MessageKind Pooled { get; } = new("pooled", Severity.Note);
    public static MessageKind NotInFit { get; } = new("not-in-fit", Severity.Note);

    // What is open, though the reading goes on.
    public static MessageKind OpenReading { get; } = new("open-reading", Severity.Warning);
}
