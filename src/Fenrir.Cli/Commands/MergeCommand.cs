using System.CommandLine;
using System.Diagnostics;
using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>The merge command: one folder of results from chains that were run apart.</summary>
internal sealed class MergeCommand(Command command, Terminal terminal)
{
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

    private int Run(ParseResult parsed)
    {
        long started = Stopwatch.GetTimestamp();
        string[] sources = parsed.GetRequiredValue(folders);
        using SavedFit merged = FitFile.ReadMerged(sources, resources.Read(parsed), terminal.Cancellation);
        Posterior fit = merged.Posterior;
        var source = new FitSource(fit.Model, fit.Counts, merged.Columns, [])
        {
            Fits = [.. sources.Select(FitFile.Locate)],
        };
        return output.Produce(parsed, source, started, (view, _) =>
        {
            fit.View = view;
            return fit;
        });
    }
}
