namespace Fenrir;

/// <summary>The kinds of message about models, fits and trackers.</summary>
internal static class Codes
{
    public static MessageKind BadInput { get; } = new("bad-input", Severity.Error);

    // Tables, wherever they came from.
    public static MessageKind EmptySamples { get; } = new("empty-samples", Severity.Note);
    public static MessageKind NeverAsked { get; } = new("never-asked", Severity.Note);
    public static MessageKind NeverCounted { get; } = new("never-counted", Severity.Note);
    public static MessageKind MissedVisits { get; } = new("missed-visits", Severity.Note);
    public static MessageKind TableNote { get; } = new("table-note", Severity.Note);
}
