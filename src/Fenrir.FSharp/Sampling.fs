namespace Fenrir.FSharp

open System
open System.Threading
open Fenrir

/// How a fit runs. Start from Sampling.defaults, and change it with `with`: later releases may add fields.
[<NoComparison; NoEquality>]
type Sampling =
    {
        /// The draws in all. Without a number, the fit goes on until it has converged, or raises an error.
        Draws: int option
        /// The iterations that each chain spends on tuning.
        Warmup: int option
        /// The number of chains.
        Chains: int option
        /// The number of the first chain, for chains that are run separately and merged.
        FirstChain: int
        /// The same seed gives the same numbers on any number of threads.
        Seed: int64
        /// The most threads to use.
        Threads: int
        /// The megabytes of draws to hold in memory.
        MemoryMegabytes: int
        /// Whether to put off drawing the states until they are used.
        DeferStates: bool
        /// For the exact sampler: the share of trajectories that warm-up aims to accept.
        TargetAcceptance: float
        /// For the exact sampler: whether the verdict covers even cells far below one count.
        EveryCell: bool
        /// For the bootstrap: whether to centre on the counts themselves, and not on the mode.
        Plain: bool
        /// For the bootstrap: whether to learn variances by the paper's Gibbs step.
        Gibbs: bool
        /// For the bootstrap: α, which is added to every shape of the Dirichlet.
        PseudoCount: float
        /// For the bootstrap: the most gradients that one search for the mode may take.
        MaxEvaluations: int
        /// Hears how far the fit has come, on the fit's own threads.
        OnProgress: FitProgress -> unit
        /// Stops the fit.
        Cancellation: CancellationToken
    }

/// Settings to start from.
[<RequireQualifiedAccess>]
module Sampling =
    /// The library's defaults.
    let defaults =
        let usual = SampleOptions()
        let bootstrap = BootstrapOptions()

        {
            Draws = None
            Warmup = None
            Chains = None
            FirstChain = usual.FirstChain
            Seed = usual.Seed
            Threads = usual.Threads
            MemoryMegabytes = usual.MemoryMegabytes
            DeferStates = usual.DeferStates
            TargetAcceptance = usual.TargetAcceptance
            EveryCell = usual.EveryCell
            Plain = bootstrap.Plain
            Gibbs = bootstrap.Gibbs
            PseudoCount = bootstrap.PseudoCount
            MaxEvaluations = bootstrap.MaxEvaluations
            OnProgress = ignore
            Cancellation = CancellationToken.None
        }

    /// Progress<T> would post its reports to the thread pool, and so out of order.
    let internal progress sampling =
        { new IProgress<FitProgress> with
            member _.Report step = sampling.OnProgress step
        }

    let internal toExact sampling =
        SampleOptions(
            Draws = Option.toNullable sampling.Draws,
            Warmup = Option.toNullable sampling.Warmup,
            Chains = defaultArg sampling.Chains 0,
            FirstChain = sampling.FirstChain,
            Seed = sampling.Seed,
            Threads = sampling.Threads,
            MemoryMegabytes = sampling.MemoryMegabytes,
            DeferStates = sampling.DeferStates,
            TargetAcceptance = sampling.TargetAcceptance,
            EveryCell = sampling.EveryCell
        )

    let internal toBootstrap sampling =
        let common = toExact sampling

        BootstrapOptions(
            Draws = common.Draws,
            Warmup = common.Warmup,
            Chains = common.Chains,
            FirstChain = common.FirstChain,
            Seed = common.Seed,
            Threads = common.Threads,
            MemoryMegabytes = common.MemoryMegabytes,
            DeferStates = common.DeferStates,
            Plain = sampling.Plain,
            Gibbs = sampling.Gibbs,
            PseudoCount = sampling.PseudoCount,
            MaxEvaluations = sampling.MaxEvaluations
        )
