namespace Fenrir.Cli;

/// <summary>The kinds of message that only the tool gives.</summary>
internal static class ToolCodes
{
    public static MessageKind Usage { get; } = new("usage", Severity.Error);
    public static MessageKind Failed { get; } = new("failed", Severity.Error);
    public static MessageKind UnconvergedFit { get; } = new("unconverged-fit", Severity.Warning);
    public static MessageKind NewSeries { get; } = new("new-series", Severity.Warning);

    // Contrasts.
    public static MessageKind TheseSeries { get; } = new("these-series", Severity.Note);
    public static MessageKind LateSeries { get; } = new("late-series", Severity.Note);
    public static MessageKind EndedSeries { get; } = new("ended-series", Severity.Warning);

    // Tracking.
    public static MessageKind Stale { get; } = new("stale", Severity.Warning);
    public static MessageKind CountsDropped { get; } = new("counts-dropped", Severity.Warning);
    public static MessageKind AlreadyCounted { get; } = new("already-counted", Severity.Note);
    public static MessageKind MayRepeat { get; } = new("may-repeat", Severity.Warning);
}
