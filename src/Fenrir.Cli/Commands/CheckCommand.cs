using System.CommandLine;
using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>The check command: prior and posterior predictive checks of a saved fit.</summary>
internal static class CheckCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "check",
            "Run prior and posterior predictive checks: compare the data with simulated tables."
        );
        Argument<string> folder = command.FitFolder();
        Option<int> replicates = command.Add("--replicates", "N", "How many tables to simulate.", 200);
        var resources = new ResourceFlags(command);
        command.SetAction(parsed =>
        {
            string source = parsed.GetRequiredValue(folder);
            using Posterior posterior = FitFile.Open(source, resources.Read(parsed), terminal.Cancellation);
            Run(terminal, posterior, parsed.GetValue(replicates));
        });
        return command;
    }

    private static void Run(Terminal terminal, Posterior posterior, int replicates)
    {
        CancellationToken cancellation = terminal.Cancellation;
        terminal.WarnOf(posterior);

        var workers = new Workers(posterior.Fit.Threads, null, cancellation);
        var ofPrior = posterior.Model.CheckPriorOn(workers, posterior.Counts, replicates, posterior.Seed);
        terminal.Print($"Prior predictive:\n{ofPrior}");

        var ofPosterior = posterior.Check(replicates, cancellation);
        terminal.Print($"\nPosterior predictive:\n{ofPosterior}");
    }
}
