using System.CommandLine;
using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>The method of a fit, and its settings.</summary>
internal sealed class MethodFlags(Command command)
{
    private static readonly SampleOptions Usual = new();

    private readonly Option<string> method = command.Choice(
        "--method",
        "Exact MCMC, or the paper's approximate bootstrap, which is only for large counts with few zeros.",
        "exact",
        "bootstrap"
    );
    private readonly Option<int?> draws = command.Optional<int>(
        "--draws",
        "The number of draws, over all chains. Without it, the fit runs until it has converged, or exits with 3 if "
            + "it does not."
    );
    private readonly Option<int?> warmup = command.Optional<int>(
        "--warmup",
        "The warm-up iterations of each chain. By default they suit the size of the table."
    );
    private readonly Option<int> chains = command.Add(
        "--chains",
        "N",
        "The number of Markov chains. 0 means 4, or 1 for a bootstrap with fixed parameters.",
        Usual.Chains
    );
    private readonly Option<int> firstChain = command.Add(
        "--first-chain",
        "N",
        "The number of the first chain, for chains that are run separately and merged.",
        Usual.FirstChain
    );
    private readonly Option<long> seed = command.Seed();
    private readonly Option<double> acceptance = command.Add(
        "--target-acceptance",
        "X",
        "Exact method: raise it towards 1 if trajectories diverge.",
        Usual.TargetAcceptance
    );
    private readonly Option<bool> everyCell = command.Switch(
        "--every-cell",
        "Exact method: require convergence within long runs of zeros too. Sparse tables then take far longer."
    );
    private readonly Option<bool> plain = command.Switch(
        "--plain",
        "Bootstrap: centre on the counts instead of the mode."
    );
    private readonly Option<bool> gibbs = command.Switch(
        "--gibbs",
        "Bootstrap: learn variances by the paper's Gibbs step instead of the quicker collapsed step."
    );
    private readonly Option<double> pseudoCount = command.Add(
        "--pseudo-count",
        "X",
        "Bootstrap: the number added to every parameter of the Dirichlet.",
        new BootstrapOptions().PseudoCount
    );
    private readonly Option<int> evaluations = command.Add(
        "--max-evaluations",
        "N",
        "Bootstrap: the most evaluations of the gradient in a search for the mode.",
        new BootstrapOptions().MaxEvaluations
    );
    private readonly ResourceFlags resources = new(command);

    /// <summary>States are deferred, since the output decides at which times they are drawn, if at all.</summary>
    public FitOptions Read(ParseResult parsed) =>
        parsed.GetValue(method) == "exact" ? ReadExact(parsed) : ReadBootstrap(parsed);

    private static void RefuseFlagsOf(string otherMethod, ParseResult parsed, params Option[] flags)
    {
        if (Array.Find(flags, parsed.Gives) is { } stray)
        {
            throw new InputException(
                $"{stray.Name} goes with --method {otherMethod}. Add that, or leave the flag out."
            );
        }
    }

    private SampleOptions ReadExact(ParseResult parsed)
    {
        RefuseFlagsOf("bootstrap", parsed, plain, gibbs, pseudoCount, evaluations);
        LoadOptions limits = resources.Read(parsed);
        return new SampleOptions
        {
            Draws = parsed.GetValue(draws),
            Warmup = parsed.GetValue(warmup),
            Chains = parsed.GetValue(chains),
            FirstChain = parsed.GetValue(firstChain),
            Seed = parsed.GetValue(seed),
            Threads = limits.Threads,
            MemoryMegabytes = limits.MemoryMegabytes,
            DeferStates = true,
            TargetAcceptance = parsed.GetValue(acceptance),
            EveryCell = parsed.GetValue(everyCell),
        };
    }

    private BootstrapOptions ReadBootstrap(ParseResult parsed)
    {
        RefuseFlagsOf("exact", parsed, acceptance, everyCell);
        LoadOptions limits = resources.Read(parsed);
        return new BootstrapOptions
        {
            Draws = parsed.GetValue(draws),
            Warmup = parsed.GetValue(warmup),
            Chains = parsed.GetValue(chains),
            FirstChain = parsed.GetValue(firstChain),
            Seed = parsed.GetValue(seed),
            Threads = limits.Threads,
            MemoryMegabytes = limits.MemoryMegabytes,
            DeferStates = true,
            Plain = parsed.GetValue(plain),
            Gibbs = parsed.GetValue(gibbs),
            PseudoCount = parsed.GetValue(pseudoCount),
            MaxEvaluations = parsed.GetValue(evaluations),
        };
    }
}
