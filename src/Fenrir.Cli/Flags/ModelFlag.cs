using System.CommandLine;
using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>The --model flag.</summary>
/// <param name="command">The command that takes it.</param>
/// <param name="fallback">The model that is used without it, in words.</param>
internal sealed class ModelFlag(Command command, string fallback)
{
    private readonly Option<string> file = command.Text("--model", "FILE", $"A model file. By default, {fallback}.");

    public string? File(ParseResult parsed) => parsed.GetValue(file);

    /// <summary>The model, or null if the flag was not given.</summary>
    public Model? Read(ParseResult parsed) => File(parsed) is { } path ? ModelFile.Read(path) : null;
}
