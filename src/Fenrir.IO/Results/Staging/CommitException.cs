namespace Fenrir.IO;

/// <summary>A finished result could not be put in place. The message says where it is.</summary>
internal sealed class CommitException(Message refusal, Exception cause) : IOException(refusal.ToString(), cause)
{
    public Message Refusal => refusal;
}
