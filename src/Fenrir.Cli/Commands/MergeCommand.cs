using System.CommandLine;
using System.Diagnostics;
using Fenrir.Charts;
using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>The merge command: one folder of results from chains that were run apart.</summary>
internal sealed class MergeCommand(Command command, Terminal terminal)
{
    private readonly Argument<string[]> folders = command.Positional<string[]>(
        "DIR",
        "Fits with one seed, each run with its own --first-chain or --part.",
        ArgumentArity.OneOrMore
    );
    private readonly FitOutput output = new(command, terminal);
    private readonly ResourceFlags resources = new(command);

    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "merge",
            "Join chains or groups that were run separately. The result equals one run of all of them."
        );
        command.SetAction(new MergeCommand(command, terminal).Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        long started = Stopwatch.GetTimestamp();
        string[] sources = parsed.GetRequiredValue(folders);
        if (sources.Any(GroupFolders.AreTheResultIn))
        {
            return MergeGroups(parsed, sources, started);
        }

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

    private int MergeGroups(ParseResult parsed, string[] sources, long started)
    {
        string[] applying = ["--out", "--no-report", "--quiet", "--threads", "--memory"];
        if (command.Options.FirstOrDefault(flag => parsed.Gives(flag) && !applying.Contains(flag.Name)) is { } stray)
        {
            throw new InputException(
                $"The groups' tables are already written. Give {stray.Name} to the fit of each part."
            );
        }

        var merger = new GroupsMerger(sources);
        string[] records = Array.ConvertAll(sources, source => Path.Combine(source, RunFile.Name));
        return output.ProduceEach(parsed, merger.Kind, [], records, started, (staged, _) =>
        {
            merger.CopyTo(staged, terminal.Cancellation);
            return merger.Run;
        });
    }
}
