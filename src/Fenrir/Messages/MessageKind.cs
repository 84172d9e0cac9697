namespace Fenrir;

/// <summary>
/// A code and its severity. Each is a static property of some catalogue, and docs/messages.md lists all.
/// </summary>
internal sealed record MessageKind(string Code, Severity Severity)
{
    public Message Say(string text, string remedy = "", string place = "") => new(Code, Severity, place, text, remedy);

    public Message Say(string text, Phrase remedy, string place = "") =>
        Say(text, remedy(ApiWords.For), place) with
        {
            RemedyPhrase = remedy,
        };

    public InputException Refuse(string text, string remedy, string place = "") =>
        new(Say(text, remedy, place) with { Severity = Severity.Error });

    public InputException Refuse(string text, Phrase remedy, string place = "") =>
        new(Say(text, remedy, place) with { Severity = Severity.Error });
}
