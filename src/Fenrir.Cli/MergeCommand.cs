using System.CommandLine;
using System.Diagnostics;
using Fenrir.IO;

namespace Fenrir.Cli;

internal static class MergeCommand
{
    public static Command Create(Terminal terminal)
    {
        var folders = new Argument<string[]>("DIR")
        {
            Description = "Fits with one seed, each run with its own --first-chain.",
            Arity = ArgumentArity.OneOrMore,
        };
        var command = new Command("merge", "Join chains that were run apart. The result equals one run of all of them.")
        {
            folders,
        };
        var output = new FitOutput(command, terminal);
        var resources = new ResourceFlags(command);
        command.SetAction(parsed =>
        {
            long started = Stopwatch.GetTimestamp();
            string[] sources = parsed.GetRequiredValue(folders);
            (Posterior Posterior, SourceColumns Columns)[] fits = Array.ConvertAll(sources, folder =>
                FitFile.Read(folder, resources.Threads(parsed), resources.Memory(parsed) / sources.Length)
            );
            FitRecord[] records = Array.ConvertAll(fits, fit =>
                fit.Posterior.Fit with
                {
                    BudgetBytes = (long)resources.Memory(parsed) << 20,
                }
            );
            output.Produce(parsed, records[0].Problem, fits[0].Columns, started, _ => new Posterior(
                ChainMerger.Merge(records)
            ));
        });
        return command;
    }
}
