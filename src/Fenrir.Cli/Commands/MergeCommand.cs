using System.CommandLine;
using System.Diagnostics;
using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>The merge command: one folder of results from chains that were run apart.</summary>
internal sealed class MergeCommand(Command command, Terminal terminal)
{
    private const long BytesInMegabyte = 1 << 20;

    private readonly Argument<string[]> folders = command.Positional<string[]>(
        "DIR",
        "Fits with one seed, each run with its own --first-chain.",
        ArgumentArity.OneOrMore
    );
    private readonly FitOutput output = new(command, terminal);
    private readonly ResourceFlags resources = new(command);

    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "merge",
            "Join chains that were run apart. The result equals one run of all of them."
        );
        command.SetAction(new MergeCommand(command, terminal).Run);
        return command;
    }

    private void Run(ParseResult parsed)
    {
        long started = Stopwatch.GetTimestamp();
        string[] sources = parsed.GetRequiredValue(folders);
        int threads = resources.Threads(parsed);
        int megabytes = resources.Memory(parsed);

        // The sources share the memory while they are read, and the merged fit then has all of it.
        (Posterior Posterior, SourceColumns Columns)[] fits = Array.ConvertAll(sources, source =>
            FitFile.Read(source, threads, megabytes / sources.Length)
        );
        long budget = megabytes * BytesInMegabyte;
        FitRecord[] records = Array.ConvertAll(fits, fit => fit.Posterior.Fit with { BudgetBytes = budget });
        var merged = new FitSource(records[0].Problem, fits[0].Columns, [.. sources.Select(SavedFitPath.FileOf)]);
        output.Produce(parsed, merged, started, Merge);

        Posterior Merge(IProgress<FitProgress>? progress) => new(ChainMerger.Merge(records));
    }
}
