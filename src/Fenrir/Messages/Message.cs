using System.Text.Json.Serialization;

namespace Fenrir;

/// <summary>How much a <see cref="Message"/> matters.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<Severity>))]
public enum Severity
{
    /// <summary>It says what was done. Nothing is wrong.</summary>
    Note,

    /// <summary>The results stand, but something limits how they may be read.</summary>
    Warning,

    /// <summary>The input was refused, or the results must not be relied on.</summary>
    Error,
}

/// <summary>Something that the product has to say of a table, a model or a fit.</summary>
/// <param name="Code">Its kind, such as "not-converged". Codes do not change between releases, while words may.</param>
/// <param name="Severity">How much it matters.</param>
/// <param name="Place">
/// What it is about, such as a file and line or a component. Empty if it is about the whole.
/// </param>
/// <param name="Text">What was found or done.</param>
/// <param name="Remedy">What to do about it. Empty if nothing needs doing.</param>
public sealed record Message(string Code, Severity Severity, string Place, string Text, string Remedy)
{
    /// <summary>Words the remedy anew, if it names a setting.</summary>
    internal Phrase? RemedyPhrase { get; init; }

    /// <summary>The same message, with the settings in its remedy named in a front end's own words.</summary>
    public Message In(SettingWords words) => RemedyPhrase is null ? this : this with { Remedy = RemedyPhrase(words) };

    /// <summary>Whether two messages say the same.</summary>
    public bool Equals(Message? other) =>
        other is not null
        && (Code, Severity, Place, Text, Remedy) == (other.Code, other.Severity, other.Place, other.Text, other.Remedy);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Code, Place, Text);

    /// <summary>The place, the text and the remedy, as one paragraph.</summary>
    public override string ToString() =>
        (Place.Length == 0 ? $"{Text} {Remedy}" : $"{Place}: {Text} {Remedy}").TrimEnd();

    /// <summary>A copy to keep after its fit is gone. The phrase of a remedy may hold on to the whole fit.</summary>
    internal Message Detached()
    {
        // A noncharacter marks where each setting is named, by its place in the list.
        const char Mark = '\uFFFF';
        List<(Setting Setting, string? Value)> named = [];
        string Placeholder(Setting setting, string? value)
        {
            named.Add((setting, value));
            return $"{Mark}{named.Count - 1}{Mark}";
        }

        return RemedyPhrase?.Invoke(Placeholder).Split(Mark) is { } pieces
            ? this with
            {
                RemedyPhrase = words =>
                    string.Concat(
                        pieces.Select(
                            (piece, i) =>
                                i % 2 == 1 && int.TryParse(piece, out int place)
                                    ? words(named[place].Setting, named[place].Value)
                                    : piece
                        )
                    ),
            }
            : this;
    }

    /// <summary>The message under its severity and code, as a log shows it.</summary>
    internal string Labelled() => $"{Severity.ToString().ToLowerInvariant()}: {this} [{Code}]";

    internal static ImmutableArray<string> Warnings(IEnumerable<Message> messages, SettingWords words) =>
        [
            .. messages
                .Where(message => message.Severity > Severity.Note)
                .Select(message => message.In(words).ToString()),
        ];

    internal static ImmutableArray<Message> WorstFirst(IEnumerable<Message> messages) =>
        [.. messages.Distinct().OrderByDescending(message => (int)message.Severity)];
}
