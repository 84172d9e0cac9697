namespace Fenrir.Cli;

/// <summary>A finished result could not be put in place. The message says where every file is.</summary>
internal sealed class CommitException(string message, Exception cause) : IOException(message, cause);
