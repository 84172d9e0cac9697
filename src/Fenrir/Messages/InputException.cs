namespace Fenrir;

/// <summary>
/// Data, a model, an option or a file was refused. The message names the place, the cause and the mend.
/// </summary>
public sealed class InputException : ArgumentException
{
    private readonly Phrase? phrase;

    /// <summary>Creates the exception, with the failure behind it if there is one.</summary>
    public InputException(string message, Exception? innerException = null)
        : this(Codes.BadInput.Say(message), innerException) { }

    internal InputException(Phrase phrase)
        : this(phrase(ApiWords.For)) => this.phrase = phrase;

    internal InputException(Message refusal, Exception? innerException = null)
        : base(refusal.ToString(), innerException) => Refusal = refusal;

    /// <summary>The refusal, with its code.</summary>
    public Message Refusal { get; }

    /// <summary>The message, with settings named in a front end's own words.</summary>
    public string MessageIn(SettingWords words) => RefusalIn(words).ToString();

    /// <summary>The same refusal, with settings named in a front end's own words.</summary>
    public InputException In(SettingWords words) => new(RefusalIn(words), this);

    internal Message RefusalIn(SettingWords words) =>
        phrase is null ? Refusal.In(words) : Refusal with { Text = phrase(words) };
}
