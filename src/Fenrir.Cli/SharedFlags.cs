using System.CommandLine;
using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>How much of the machine to use.</summary>
internal sealed class ResourceFlags(Command command)
{
    private readonly Option<int> threads = command.Add(
        "--threads",
        "N",
        "The most threads to use.",
        Environment.ProcessorCount
    );
    private readonly Option<int> memory = command.Add(
        "--memory",
        "MB",
        "Draws beyond this many megabytes go to a mapped temporary file.",
        DrawStore.DefaultBudgetMegabytes
    );

    public int Threads(ParseResult parsed) => Require.InRange(parsed.GetValue(threads), 1, 4096, "--threads");

    public int Memory(ParseResult parsed) => Require.InRange(parsed.GetValue(memory), 0, int.MaxValue, "--memory");

    public (Posterior Posterior, SourceColumns Columns) Load(ParseResult parsed, string folder) =>
        FitFile.Read(folder, Threads(parsed), Memory(parsed));
}

/// <summary>How new rows spell dates and numbers, where that differs from what the fit was told.</summary>
internal sealed class SpellingFlags(Command command)
{
    private readonly Option<string> dateOrder = command.Text(
        "--date-order",
        "dmy|mdy|ymd",
        "How to read a date such as 2/7/14."
    );
    private readonly Option<string> decimalMark = command.Text(
        "--decimal-mark",
        "point|comma",
        "How to read a number such as 1.234."
    );

    public SourceColumns Apply(ParseResult parsed, SourceColumns fitted) =>
        fitted with
        {
            DateOrder = parsed.GetValue(dateOrder) ?? fitted.DateOrder,
            DecimalMark = parsed.GetValue(decimalMark) ?? fitted.DecimalMark,
        };
}

/// <summary>The coordinates of the results.</summary>
internal sealed class CoordinateFlags(Command command)
{
    private readonly Option<string> kind = command.Choice(
        "--coordinates",
        "The log-ratios in which states are given.",
        "clr",
        "alr",
        "ilr"
    );
    private readonly Option<string> reference = command.Text(
        "--reference",
        "CATEGORY",
        "The reference of alr coordinates, which it implies. By default the last category."
    );

    /// <summary>An unknown reference is refused here, before any work.</summary>
    public Coordinates Read(ParseResult parsed, CountTable counts)
    {
        Coordinates coordinates = (parsed.GetValue(kind), parsed.GetValue(reference)) switch
        {
            ("clr", null) => Coordinates.Clr,
            ("ilr", null) => Coordinates.Ilr,
            (_, null) => Coordinates.Alr,
            (var named, { } category) when named == "alr" || parsed.GetResult(kind) is null or { Implicit: true } =>
                Coordinates.AlrAgainst(category),
            _ => throw new InputException(
                $"--reference goes with alr coordinates, not {parsed.GetValue(kind)}. Leave one of the two flags out."
            ),
        };
        _ = coordinates.NamesFor(counts.Categories);
        return coordinates;
    }
}

/// <summary>The method of a fit, and its settings.</summary>
internal sealed class MethodFlags(Command command, FitOptions usual)
{
    private readonly Option<string> method = command.Choice(
        "--method",
        "The exact sampler, or the paper's bootstrap, which is only for deep counts with few zeros.",
        "exact",
        "bootstrap"
    );
    private readonly Option<int> draws = command.Add("--draws", "N", "Draws in all.", usual.Draws);
    private readonly Option<int> warmup = command.Add(
        "--warmup",
        "N",
        "Tuning iterations of each chain.",
        usual.Warmup
    );
    private readonly Option<int> chains = command.Add(
        "--chains",
        "N",
        "Chains; 0 means 4, or 1 for independent draws.",
        usual.Chains
    );
    private readonly Option<int> firstChain = command.Add(
        "--first-chain",
        "N",
        "The number of the first chain, for chains that are run apart and merged.",
        usual.FirstChain
    );
    private readonly Option<long> seed = command.Seed();
    private readonly Option<double> acceptance = command.Add(
        "--target-acceptance",
        "X",
        "Exact method: raise it towards 1 if trajectories diverge.",
        new SampleOptions().TargetAcceptance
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
        "Bootstrap: added to every shape of the Dirichlet.",
        new BootstrapOptions().PseudoCount
    );
    private readonly Option<int> evaluations = command.Add(
        "--max-evaluations",
        "N",
        "Bootstrap: the most gradients in a search for the mode.",
        new BootstrapOptions().MaxEvaluations
    );
    private readonly ResourceFlags resources = new(command);

    public FitOptions Read(ParseResult parsed)
    {
        bool exact = parsed.GetValue(method) == "exact";
        if (
            (exact ? [plain, gibbs, pseudoCount, evaluations] : (Option[])[acceptance]).FirstOrDefault(flag =>
                parsed.GetResult(flag) is { Implicit: false }
            ) is
            { } stray
        )
        {
            throw new InputException(
                $"{stray.Name} goes with --method {(exact ? "bootstrap" : "exact")}. Add that, or leave the flag out."
            );
        }

        int count = parsed.GetValue(draws);
        int tuning = parsed.GetValue(warmup);
        int chainCount = parsed.GetValue(chains);
        int first = parsed.GetValue(firstChain);
        long seedValue = parsed.GetValue(seed);
        int threads = resources.Threads(parsed);
        int memory = resources.Memory(parsed);
        FitOptions options = exact
            ? new SampleOptions
            {
                Draws = count,
                Warmup = tuning,
                Chains = chainCount,
                FirstChain = first,
                Seed = seedValue,
                Threads = threads,
                MemoryMegabytes = memory,
                TargetAcceptance = parsed.GetValue(acceptance),
            }
            : new BootstrapOptions
            {
                Draws = count,
                Warmup = tuning,
                Chains = chainCount,
                FirstChain = first,
                Seed = seedValue,
                Threads = threads,
                MemoryMegabytes = memory,
                Plain = parsed.GetValue(plain),
                Gibbs = parsed.GetValue(gibbs),
                PseudoCount = parsed.GetValue(pseudoCount),
                MaxEvaluations = parsed.GetValue(evaluations),
            };
        options.Check();
        return options;
    }
}
