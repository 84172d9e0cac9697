using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>
/// Compiling the kernels takes as long as a small fit, and ReadyToRun cannot do it ahead, since they are built for the
/// processor at hand. So a spare core runs a toy fit while the command line and the table are being read.
/// </summary>
internal static class Rehearsal
{
    /// <summary>Few, since only the compiling matters.</summary>
    private const int Draws = 32;

    public static void StartFor(string[] args)
    {
        bool threadsChosen = args.Any(arg => arg.StartsWith("--threads", StringComparison.Ordinal));
        if (args is ["fit", ..] && Environment.ProcessorCount > 1 && !threadsChosen)
        {
            // As a task, its failure cannot end the process; the real fit meets the same cause and reports it.
            Task.Run(() =>
            {
                using Posterior toy = FitToy(bootstrap: args.Contains("bootstrap"), isFull: args.Contains("full"));
                WriteNowhere(toy);
            });
        }
    }

    private static Posterior FitToy(bool bootstrap, bool isFull)
    {
        var counts = CountTable.FromRows(
            ["a", "b", "c"],
            [CountRow.Of<long>(1, [5, 6, 7]), CountRow.Of<long>(2, [9, 4, 1]), CountRow.Of<long>(3, [3, 3, 8])]
        );
        Model model = Model.Of(Component.Level(1.0)).WithCovariancePrior(CovariancePrior.Identity(1.0));
        if (bootstrap)
        {
            var plain = new BootstrapOptions
            {
                Draws = Draws,
                Plain = true,
                Threads = 1,
            };
            return model.Bootstrap(counts, plain);
        }

        var untuned = new SampleOptions
        {
            Draws = Draws,
            Warmup = 0,
            Threads = 1,
        };
        return (isFull ? model : Model.Default.WithFactors(2)).Sample(counts, untuned);
    }

    private static void WriteNowhere(Posterior fit)
    {
        FitSummaries tables = fit.Summarize();
        ResultTables.WriteByOccasion(Stream.Null, "state", [("level", tables.States[0]), ("", tables.Proportions)]);
        ResultTables.WriteCovariance(Stream.Null, tables.Covariance, tables.Correlations);
        RunFile.Write(Stream.Null, fit, Coordinates.Clr, [], default);
    }
}
