namespace Fenrir;

/// <summary>Data, a model, an option or a file was refused. The message names the place, the cause and the mend.</summary>
public sealed class InputException : ArgumentException
{
    /// <summary>Creates the exception, with the failure behind it if there is one.</summary>
    public InputException(string message, Exception? innerException = null)
        : base(message, innerException)
    {
    }
}
