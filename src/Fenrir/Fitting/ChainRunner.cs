namespace Fenrir;

/// <summary>
/// Runs a fit's chains on threads, and fills its record. Each chain stays alive, so that it can go on.
/// </summary>
internal sealed class ChainRunner(
    FitRecord fit,
    DrawStore store,
    RunLength usual,
    Workers workers,
    Func<RandomSource, IChain> start,
    WarmStart? warmStart
)
{
    /// <summary>Divergences that outlast this many cuts of the step are not the step's fault.</summary>
    private const int MostStepCuts = 2;

    /// <summary>
    /// A first run that leaves a parameter under this ESS may have begun before the chains had settled.
    /// </summary>
    private const double UnsettledEss = 15;

    /// <summary>It is dropped for a warm-up and a run this many times as long.</summary>
    private const int RestartGrowth = 4;

    /// <summary>Doubling a slow run about halves the excess of R-hat over 1.</summary>
    private const double HardlyCloser = 0.95;

    /// <summary>
    /// Slow parameters can be far apart in a short run, so only one this many times as long shows modes.
    /// </summary>
    public const int GrowthForModes = 8;

    /// <summary>Every so many chains, one starts away from the rest.</summary>
    private const int DispersedEvery = 4;

    private readonly IChain?[] chains = new IChain?[fit.Chains.Length];
    private int growth = 1;
    private int secondWarmup;

    private int Length => fit.DrawsPerChain;

    private int Thinning => growth * usual.Thinning;

    /// <summary>Warms up and draws once.</summary>
    public void Run() => Draw("sampling", fit.Warmup, kept: 0, keepsChains: false);

    /// <summary>
    /// Doubles the run until it has converged, or reached its bound. The number of draws stays as it is: every second
    /// one makes room for the new ones.
    /// </summary>
    public void RunUntilConverged(IJudge judge)
    {
        Draw("sampling", fit.Warmup, kept: 0);
        int cuts = 0;
        Mixing? before = null;
        while (true)
        {
            if (fit.DivergedTooOften && cuts < MostStepCuts)
            {
                cuts++;
                Array.ForEach(chains, chain => chain!.TakeSmallerSteps());
                Draw("sampling with smaller steps", warmup: 0, kept: 0);
                continue;
            }

            // The results cost far more to judge than the parameters, which must pass too.
            Mixing parameters = Mixing.OfParameters(fit);
            Mixing? now =
                parameters.Slow.IsEmpty ? judge.Judge(fit, workers).Failing
                : 2 * growth >= GrowthForModes ? parameters
                : null;
            if (now is { Slow.IsEmpty: true } || StaysApart(before, now) || growth >= usual.MostGrowth)
            {
                return;
            }

            judge.Forget();
            before = now;

            // A new warm-up would undo any cuts of the step.
            bool mayRestart = fit.Engine.Policy.WarmsUpAgain && growth == 1 && cuts == 0;
            if (mayRestart && fit.Warmup > 0 && parameters.LeastEss < UnsettledEss)
            {
                growth = RestartGrowth;
                secondWarmup = growth * fit.Warmup;
                Draw("not converged yet: warming up again", secondWarmup, kept: 0);
            }
            else
            {
                growth *= 2;
                Draw($"not converged yet: sampling {growth} times as long", warmup: 0, kept: Length / 2);
            }
        }
    }

    /// <summary>
    /// Chains in different modes gain nothing from a longer run, where slow ones draw together.
    /// </summary>
    private static bool StaysApart(Mixing? before, Mixing? now) =>
        before is not null
        && now?.WorstRhat > Mixing.FarRhat
        && now.WorstRhat - 1 > HardlyCloser * (before.WorstRhat - 1);

    /// <summary>Takes each chain on from where it is, keeps so many of its draws, and draws the rest anew.</summary>
    private void Draw(string stage, int warmup, int kept, bool keepsChains = true)
    {
        fit.KnownConvergence = null;
        int?[] resumedDraws =
        [
            .. fit.Chains.Zip(chains, (report, chain) => chain is null ? warmStart?.DrawFor(report.Number) : null),
        ];
        int[] warmups = Array.ConvertAll(resumedDraws, draw => draw is null ? warmup : warmStart!.Shorten(warmup));
        ProgressCounter counter = workers.Counter(stage, warmups.Sum(own => own + ((long)(Length - kept) * Thinning)));
        workers.For(chains.Length, null, () => 0, (_, index) => DrawChain(index));

        void DrawChain(int index)
        {
            bool isNew = chains[index] is null;
            IChain chain = chains[index] ?? start(fit.ChainSource(index, StreamPurpose.Chain));
            int? resumedWarmup = fit.Chains[index].ResumedWarmup;
            if (resumedDraws[index] is { } resumed)
            {
                chain.Resume(warmStart!, resumed);
                resumedWarmup = warmups[index];
            }
            else if (isNew && fit.Chains[index].Number % DispersedEvery == 0)
            {
                chain.Disperse();
            }

            for (int iteration = 0; iteration < warmups[index]; iteration++)
            {
                Advance(chain, new WarmupStage(iteration, warmups[index]), counter);
            }

            int first = index * Length;
            KeepEverySecond(first, kept);
            WarmupStage next = isNew || warmup > 0 ? WarmupStage.FirstKept(warmups[index]) : WarmupStage.Settled;
            for (int draw = first + kept; draw < first + Length; draw++)
            {
                for (int i = 0; i < Thinning; i++)
                {
                    Advance(chain, next, counter);
                    next = WarmupStage.Settled;
                }

                chain.Pack(store.RoomFor(draw));
                chain.Parameters.CopyTo(fit.ParametersOf(draw));
            }

            fit.Chains[index] = chain.Report(fit.Chains[index].Number) with
            {
                Thinning = Thinning,
                SecondWarmup = secondWarmup,
                ResumedWarmup = resumedWarmup,
            };
            chains[index] = keepsChains ? chain : null;
        }
    }

    /// <summary>Moves so many of a chain's draws, every second one up to its last, to its start.</summary>
    private void KeepEverySecond(int first, int kept)
    {
        for (int i = 0; i < kept; i++)
        {
            int source = first + Length - 1 - (2 * (kept - 1 - i));
            store.RoomFor(source).CopyTo(store.RoomFor(first + i));
            fit.ParametersOf(source).CopyTo(fit.ParametersOf(first + i));
        }
    }

    private void Advance(IChain chain, WarmupStage stage, ProgressCounter counter)
    {
        workers.Cancellation.ThrowIfCancellationRequested();
        chain.Advance(stage);
        counter.Advance();
    }
}
