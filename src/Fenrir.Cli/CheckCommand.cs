using System.CommandLine;

namespace Fenrir.Cli;

internal static class CheckCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("check", "Compare the data with tables simulated from the prior and from the fit.");
        Argument<string> folder = command.FitFolder();
        Option<int> replicates = command.Add("--replicates", "N", "How many tables to simulate.", 200);
        var resources = new ResourceFlags(command);
        command.SetAction(parsed =>
        {
            Posterior posterior = resources.Load(parsed, parsed.GetRequiredValue(folder)).Posterior;
            terminal.Say("warning", posterior.Diagnose(terminal.Cancellation).Warnings);
            terminal.Print(
                $"Prior predictive:\n{posterior.Model.CheckPrior(posterior.Counts, parsed.GetValue(replicates), posterior.Seed, terminal.Cancellation)}"
            );
            terminal.Print(
                $"\nPosterior predictive:\n{posterior.Check(parsed.GetValue(replicates), terminal.Cancellation)}"
            );
        });
        return command;
    }
}
