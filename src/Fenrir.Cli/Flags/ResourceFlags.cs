using System.CommandLine;
using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>How much of the machine to use.</summary>
internal sealed class ResourceFlags(Command command)
{
    /// <summary>More than any machine has, so a larger number is a slip.</summary>
    private const int MostThreads = 4096;

    private readonly Option<int> threads = command.Add(
        "--threads",
        "N",
        "The most threads to use.",
        Environment.ProcessorCount
    );
    private readonly Option<int> memory = command.Add(
        "--memory",
        "MB",
        "Draws beyond this many megabytes go to a mapped temporary file.",
        DrawStore.DefaultBudgetMegabytes
    );

    public int Threads(ParseResult parsed) => Require.InRange(parsed.GetValue(threads), 1, MostThreads, "--threads");

    public int Memory(ParseResult parsed) => Require.InRange(parsed.GetValue(memory), 0, int.MaxValue, "--memory");

    public (Posterior Posterior, SourceColumns Columns) Load(ParseResult parsed, string folder) =>
        FitFile.Read(folder, Threads(parsed), Memory(parsed));
}
