namespace Fenrir.IO;

/// <summary>What a fitted table has settled for the rows that continue it, which are too few to show it.</summary>
/// <param name="Times">The kind of its times.</param>
/// <param name="Categories">Its categories, in any letter case.</param>
/// <param name="Columns">How it was read.</param>
internal sealed record Precedent(TimeKind Times, IReadOnlySet<string> Categories, SourceColumns Columns);

/// <summary>The checked options of one reading, and where its messages go. Copies share the messages.</summary>
internal sealed record Reading(TableOptions Options)
{
    public List<Message> Messages { get; init; } = [];

    /// <summary>Null unless the rows continue a fitted table.</summary>
    public Precedent? Precedent { get; init; }

    /// <summary>Whether the table is only to be shown, so that a suspicion is told and the reading goes on.</summary>
    public bool IsInspection { get; init; }

    public void Say(MessageKind kind, string text, Phrase? remedy = null, string place = "") =>
        Messages.Add(remedy is null ? kind.Say(text, "", place) : kind.Say(text, remedy, place));

    /// <summary>Tells of some names, if there are any.</summary>
    public void List(MessageKind kind, string lead, IEnumerable<string> names)
    {
        if (CellText.List(names) is [_, ..] list)
        {
            Say(kind, $"{lead}: {list}.");
        }
    }

    /// <summary>Refuses on a strong suspicion, unless it was accepted. The remedy is for when it is right.</summary>
    public void Suspect(MessageKind kind, string text, Phrase remedy, string place)
    {
        if (Options.Accept.Contains(kind.Code))
        {
            Say(kind with { Severity = Severity.Note }, $"{text} This was accepted.", null, place);
            return;
        }

        string Either(SettingWords words) =>
            $"{remedy(words)} To go on as it is, give {words(Setting.Accept, kind.Code)}.";
        if (!IsInspection)
        {
            throw kind.Refuse(text, Either, place);
        }

        Say(kind with { Severity = Severity.Warning }, $"{text} A fit would be refused.", Either, place);
    }
}
