namespace Fenrir;

/// <summary>How a time is written, from the coarsest calendar form to the finest.</summary>
internal enum TimeKind
{
    Number,
    Quarter,
    Month,

    /// <summary>A week of ISO 8601, from Monday.</summary>
    IsoWeek,

    /// <summary>A US epidemiological (MMWR) week, from Sunday.</summary>
    EpiWeek,
    Date,
    Clock,
    Utc,
}
