using System.CommandLine;
using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>How much of the machine to use.</summary>
internal sealed class ResourceFlags(Command command)
{
    private static readonly LoadOptions Usual = new();

    private readonly Option<int> threads = command.Add("--threads", "N", "The most threads to use.", Usual.Threads);
    private readonly Option<int> memory = command.Add(
        "--memory",
        "MB",
        "Draws beyond this many megabytes go to a mapped temporary file.",
        Usual.MemoryMegabytes
    );

    public LoadOptions Read(ParseResult parsed) =>
        new() { Threads = parsed.GetValue(threads), MemoryMegabytes = parsed.GetValue(memory) };
}
