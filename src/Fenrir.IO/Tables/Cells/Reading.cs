namespace Fenrir.IO;

/// <summary>What a fitted table has settled for the rows that continue it, which are too few to show it.</summary>
internal sealed record Precedent(TimeKind Times, IReadOnlySet<string> Categories, SourceColumns Columns)
{
    /// <summary>Whether the rows revise a table, which unlike a fit has a place for any new category.</summary>
    public bool TakesNewCategories { get; init; }
}

/// <summary>The checked options of one reading, and where its messages go. Copies share the messages.</summary>
internal sealed record Reading(TableOptions Options)
{
    public List<Message> Messages { get; init; } = [];

    /// <summary>Stops the reading between two rows.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Null unless the rows continue a fitted table.</summary>
    public Precedent? Precedent { get; init; }

    /// <summary>The rows of the table that meet its conditions, where those have been found already.</summary>
    public int[]? Rows { get; init; }

    /// <summary>Whether the table is only to be shown, so that a suspicion is told and the reading goes on.</summary>
    public bool IsInspection { get; init; }

    /// <summary>Whether the table stands alone, so that it must have samples and all that the options name.</summary>
    public bool IsWhole => Precedent is null;

    /// <summary>Whether the rows continue a fit of format 1 or 3.</summary>
    public bool IsEarly => Precedent?.Columns.IsEarly == true;

    /// <summary>Adds a message, if there is anything to say.</summary>
    public void Say(MessageKind kind, string? text) => Messages.AddRange(text is null ? [] : [kind.Say(text)]);

    public void Say(MessageKind kind, string place, string text, Remedy remedy) =>
        Messages.Add(kind.Say(text, remedy.In, place));

    /// <summary>Tells of some names, if there are any.</summary>
    public void List(MessageKind kind, string lead, IEnumerable<object> names) =>
        Say(kind, Listed(names) is [_, ..] list ? $"{lead}: {list}." : null);

    /// <summary>Tells of the rows that were left out for a fault, if there are any.</summary>
    public void LeaveOut(int rows, string fault, Func<string> first) =>
        Say(LeftOut, rows > 0 ? $"Left out {Count(rows, "row")}, the first at {first()}, with {fault}." : null);

    /// <summary>Refuses on a strong suspicion, unless it was accepted. The remedy is for when it is right.</summary>
    public void Suspect(MessageKind kind, string place, string text, Remedy remedy)
    {
        remedy = $"{remedy} To go on as it is, give {(Setting.Accept, kind.Code)}.";
        bool isAccepted = Options.Accept.Contains(kind.Code);
        (Severity severity, string fate) =
            isAccepted ? (Severity.Note, "This was accepted.")
            : IsInspection ? (Severity.Warning, "A fit would be refused.")
            : throw kind.At(place, text, remedy);
        Say(kind with { Severity = severity }, place, $"{text} {fate}", isAccepted ? (Remedy)$"" : remedy);
    }
}
