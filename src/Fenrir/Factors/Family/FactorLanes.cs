namespace Fenrir;

/// <summary>What the factor model's engine does in the lanes of one kind of pack.</summary>
internal abstract class FactorLanes
{
    // Single precision holds a log rate to a millionth, and sums of so many terms to a hundredth.
    private const long MostSingleCount = 1_000_000;
    private const int MostSingleSamples = 8_000;
    private const int MostSingleCategories = 25_000;

    /// <summary>
    /// Only a walk's filter has a form in which nothing cancels, so other states need double precision.
    /// </summary>
    public static bool SuitsSinglePrecision(FactorPlan plan) =>
        plan
            is {
                Layers: { Own.IsWalk: true, Shared: [] },
                Samples: <= MostSingleSamples,
                Categories: <= MostSingleCategories
            }
        && Array.TrueForAll(plan.Design.Observed, row =>
            !row.Counts.AsSpan().ContainsAnyExceptInRange(0, MostSingleCount)
        );

    public static FactorLanes For(FactorPlan plan, bool isSingle) =>
        (Jit.Wide, isSingle) switch
        {
            (true, true) => new Of<WidePack<float>>(plan),
            (true, false) => new Of<WidePack<double>>(plan),
            (false, true) => new Of<PortablePack<float>>(plan),
            (false, false) => new Of<PortablePack<double>>(plan),
        };

    /// <summary>Makes what all chains of a run share, and returns how each is started.</summary>
    public abstract Func<RandomSource, IChain> Chains(double targetAcceptance);

    public abstract IStateDrawer NewDrawer(Schedule schedule);

    private sealed class Of<T>(FactorPlan plan) : FactorLanes
        where T : unmanaged, IPack<T>
    {
        private readonly Lazy<CountBlocks<T>> inTableOrder = new(() => new(plan));

        public override Func<RandomSource, IChain> Chains(double targetAcceptance)
        {
            var analysis = new FactorAnalysis(plan);
            return random =>
                T.IsSingle ? new PrecisionGuard<T>(Start<T>(random), () => StartInDouble(random)) : Start<T>(random);

            IChain StartInDouble(RandomSource random) =>
                Jit.Wide ? Start<WidePack<double>>(random) : Start<PortablePack<double>>(random);

            FactorChain<TPack> Start<TPack>(RandomSource random)
                where TPack : unmanaged, IPack<TPack> => new(new(plan), analysis, random, targetAcceptance);
        }

        public override IStateDrawer NewDrawer(Schedule schedule) => new StateDrawer<T>(inTableOrder.Value, schedule);
    }
}
