namespace Fenrir;

/// <summary>
/// Data, a model, an option or a file was refused. The message names the place, the cause and the mend.
/// </summary>
public sealed class InputException : ArgumentException
{
    private readonly Phrase? phrase;

    /// <summary>Creates the exception, with the failure behind it if there is one.</summary>
    public InputException(string message, Exception? innerException = null)
        : base(message, innerException) { }

    internal InputException(Phrase phrase)
        : base(phrase(ApiWords.For)) => this.phrase = phrase;

    /// <summary>The message, with settings named in a front end's own words.</summary>
    public string MessageIn(SettingWords words) => phrase?.Invoke(words) ?? Message;
}
