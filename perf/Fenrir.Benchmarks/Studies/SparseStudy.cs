using System.Diagnostics;

namespace Fenrir.Benchmarks;

/// <summary>What each part of the sampler gains on the stool table with the default model. Arguments: the categories, the draws, then the variants to run.</summary>
internal static class SparseStudy
{
    public static void Run(string[] args)
    {
        int[] sizes = [.. args.Take(2).Select(int.Parse)];
        Problem problem = Problem.Of(
            Model.Default,
            Inputs.Stool(sizes.ElementAtOrDefault(0) is > 0 and var top ? top : 100)
        );
        var options = new SampleOptions
        {
            Draws = sizes.Length > 1 ? sizes[1] : 2000,
            Chains = 2,
            Threads = 2,
        };
        Dictionary<string, Func<RandomSource, IChain>> variants = new()
        {
            ["basic"] = random => new BasicChain(problem, random, false, false, false),
            ["integrator"] = random => new BasicChain(problem, random, true, false, false),
            ["soft"] = random => new BasicChain(problem, random, true, true, false),
            ["length"] = random => new BasicChain(problem, random, true, false, true),
            ["all"] = random => new ExactChain(problem, random, options.TargetAcceptance),
        };
        Console.WriteLine(
            "| sampler | core-seconds | gradients a draw | least ESS | worst R-hat | ESS within chains: least | 1% | 10% | median |\n|---|---|---|---|---|---|---|---|---|"
        );
        foreach (string name in args.Length > 2 ? args[2..] : [.. variants.Keys])
        {
            FitRecord fit = Fitter.Allocate(problem, options);
            TimeSpan before = Process.GetCurrentProcess().TotalProcessorTime;
            Fitter.RunChains(fit, new Workers(options.Threads), variants[name]);
            double seconds = (Process.GetCurrentProcess().TotalProcessorTime - before).TotalSeconds;
            var posterior = new Posterior(fit);
            double[] within = WithinChains(posterior.LogRatios());
            Console.WriteLine(
                $"| {name} | {seconds:F0} | {fit.Chains.Sum(chain => chain.Gradients) / (fit.Draws + (2 * fit.Warmup))} | {posterior.Diagnose().LeastEss:F1} | {posterior.Diagnose().WorstRhat:F2} "
                    + $"| {within[0]:F1} | {within[within.Length / 100]:F0} | {within[within.Length / 10]:F0} | {within[within.Length / 2]:F0} |"
            );
        }
    }

    /// <summary>Each cell's ESS summed over chains taken alone, in order. It shows mixing inside a mode where chains sit in different ones.</summary>
    private static double[] WithinChains(Draws draws)
    {
        int length = draws.Count / draws.Chains;
        var summarizer = new CellSummarizer(new DrawShape(length, 1, Independent: false, 1));
        Matrix target = draws.NewTarget();
        return
        [
            .. Enumerable
                .Range(0, draws.RowCount)
                .SelectMany(row =>
                    draws.Read(row, target) is var values
                        ? Enumerable
                            .Range(0, draws.Columns.Length)
                            .Select(column =>
                                Enumerable
                                    .Range(0, draws.Chains)
                                    .Sum(chain =>
                                        summarizer.Summarize(values.Row(column).Slice(chain * length, length)).Ess
                                    )
                            )
                        : []
                )
                .Order(),
        ];
    }
}
