using System.Text.Json.Serialization;

namespace Fenrir;

/// <summary>
/// What both methods of fitting take. The draws depend on the seed and the chain, never on the threads.
/// </summary>
[JsonDerivedType(typeof(SampleOptions), "exact")]
[JsonDerivedType(typeof(BootstrapOptions), "bootstrap")]
public abstract class FitOptions
{
    private int threads = Environment.ProcessorCount;
    private int memoryMegabytes = DrawStore.DefaultBudgetMegabytes;

    private protected FitOptions() { }

    /// <summary>
    /// The draws in all, rounded up to the same number for each chain. Without a number, the fit keeps 2,000 and runs
    /// up to 16 times as long for them, until it has converged; if it does not, it throws a <see
    /// cref="NotConvergedException"/>. A large table (over 41 categories and 20,000 cells) then keeps 1,000. The factor
    /// model has lengths of its own.
    /// </summary>
    public int? Draws { get; init; }

    /// <summary>
    /// The iterations that each chain spends on tuning, which are not kept. By default 300, or 150 for a large table.
    /// </summary>
    public int? Warmup { get; init; }

    /// <summary>The number of chains. The default, 0, means 4, or 1 where the draws are independent.</summary>
    public int Chains { get; init; }

    /// <summary>
    /// The number of the first chain, for chains that are run separately and merged. The default is 1.
    /// </summary>
    public int FirstChain { get; init; } = 1;

    /// <summary>The seed. The default is 1.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The most threads that the fit and its summaries use. The default is one for each processor.</summary>
    public int Threads
    {
        get => threads;
        init => threads = value;
    }

    /// <summary>
    /// The megabytes of draws to hold in memory. Draws beyond it go to a mapped temporary file. The default is a
    /// quarter of the memory that the process may use, and at most 1,024.
    /// </summary>
    public int MemoryMegabytes
    {
        get => memoryMegabytes;
        init => memoryMegabytes = value;
    }

    /// <summary>
    /// Whether to put off drawing the states until they are first used, as for a chain that is only to be saved. The
    /// default is false.
    /// </summary>
    public bool DeferStates { get; init; }

    internal abstract MethodSettings Settings { get; }

    /// <summary>A copy for one of several fits that share the machine.</summary>
    internal FitOptions WithResources(int threads, int memoryMegabytes)
    {
        var copy = (FitOptions)MemberwiseClone();
        copy.threads = threads;
        copy.memoryMegabytes = memoryMegabytes;
        return copy;
    }

    internal virtual void Check()
    {
        Require.InRange(Draws ?? 1, 1, 100_000_000, Setting.Draws);
        Require.InRange(Warmup ?? 0, 0, 100_000_000, Setting.Warmup);
        Require.InRange(Chains, 0, Math.Min(Draws ?? FitPlan.UsualDraws, 10_000), Setting.Chains);
        Require.InRange(FirstChain, 1, 1_000_000, Setting.FirstChain);
        CheckResources(Threads, MemoryMegabytes);
    }

    internal static void CheckResources(int threads, int memoryMegabytes)
    {
        Require.InRange(threads, 1, 4096, Setting.Threads);
        Require.InRange(memoryMegabytes, 0, int.MaxValue, Setting.MemoryMegabytes);
    }
}

/// <summary>Options of the exact sampler.</summary>
public sealed class SampleOptions : FitOptions
{
    /// <summary>
    /// The share of trajectories that warm-up aims to accept. Raise it if there are divergences. The default is 0.8.
    /// </summary>
    public double TargetAcceptance { get; init; } = 0.8;

    /// <summary>
    /// Whether the verdict covers every cell, even those far below one count. On sparse tables that takes many times as
    /// long. The default is false.
    /// </summary>
    public bool EveryCell { get; init; }

    internal override ExactSettings Settings => new(TargetAcceptance, EveryCell);

    internal override void Check()
    {
        base.Check();
        Require.That(
            TargetAcceptance is >= 0.3 and <= 0.99,
            TargetAcceptance,
            Setting.TargetAcceptance,
            "from 0.3 to 0.99"
        );
    }
}

/// <summary>Options of the multinomial Dirichlet bootstrap.</summary>
public sealed class BootstrapOptions : FitOptions
{
    /// <summary>
    /// Whether to centre on the counts themselves instead of on the mode. The default is false: the debiased bootstrap.
    /// </summary>
    public bool Plain { get; init; }

    /// <summary>
    /// Whether to learn variances by the paper's Gibbs step. The default is false: the collapsed step has the same
    /// target and mixes far faster.
    /// </summary>
    public bool Gibbs { get; init; }

    /// <summary>α, added to every shape of the Dirichlet. The default is 0.5.</summary>
    public double PseudoCount { get; init; } = 0.5;

    /// <summary>The most gradients that one search for the mode may take. The default is 5,000.</summary>
    public int MaxEvaluations { get; init; } = 5000;

    internal override BootstrapSettings Settings => new(Plain, PseudoCount, Gibbs);

    internal override void Check()
    {
        base.Check();
        Require.That(PseudoCount is >= 1e-6 and <= 1e6, PseudoCount, Setting.PseudoCount, "from 0.000001 to 1,000,000");
        Require.InRange(MaxEvaluations, 1, int.MaxValue, Setting.MaxEvaluations);
    }
}
