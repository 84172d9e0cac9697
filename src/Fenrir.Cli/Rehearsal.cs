using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>
/// Compiling the kernels takes as long as a small fit, and ReadyToRun cannot do it ahead, since they are built for the
/// processor at hand. So a spare core runs a toy fit while the command line and the table are being read.
/// </summary>
internal static class Rehearsal
{
    public static void StartFor(string[] args)
    {
        if (
            args is ["fit", ..]
            && Environment.ProcessorCount > 1
            && !args.Any(arg => arg.StartsWith("--threads", StringComparison.Ordinal))
        )
        {
            // As a task, its failure cannot end the process; the real fit meets the same cause and reports it.
            Task.Run(() => Run(args.Contains("bootstrap")));
        }
    }

    private static void Run(bool bootstrap)
    {
        var counts = CountTable.FromRows(
            ["a", "b", "c"],
            [CountRow.Of<long>(1, [5, 6, 7]), CountRow.Of<long>(2, [9, 4, 1]), CountRow.Of<long>(3, [3, 3, 8])]
        );
        Model model = Model.Of(Component.Level(1.0)).WithCovariancePrior(CovariancePrior.Identity(1.0));
        Posterior fit = bootstrap
            ? model.Bootstrap(
                counts,
                new BootstrapOptions
                {
                    Draws = 32,
                    Plain = true,
                    Threads = 1,
                }
            )
            : model.Sample(
                counts,
                new SampleOptions
                {
                    Draws = 32,
                    Warmup = 0,
                    Threads = 1,
                }
            );
        ResultTables.WriteByOccasion(
            Stream.Null,
            "state",
            [("level", fit.States("level").Summarize()), ("", fit.Proportions().Summarize())]
        );
        CovarianceDraws covariance = fit.Covariance();
        ResultTables.WriteCovariance(Stream.Null, covariance.Entries.Summarize(), covariance.Correlations.Summarize());
        RunFile.Write(Stream.Null, fit, Coordinates.Clr, [], default);
    }
}
