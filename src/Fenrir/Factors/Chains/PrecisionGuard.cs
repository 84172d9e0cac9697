namespace Fenrir;

/// <summary>
/// A chain in single precision, which starts again in double if its noise becomes too small for that. Deep counts with
/// no noise beyond that of counting lead there.
/// </summary>
internal sealed class PrecisionGuard<T>(FactorChain<T> single, Func<IChain> startInDouble) : IChain
    where T : unmanaged, IPack<T>
{
    /// <summary>This is an sd of a thousandth, and a log rate is rounded to about a millionth.</summary>
    private const double LeastLogVariance = -14;

    /// <summary>
    /// Past this precision of a coefficient, rounding swamps the prior that tells it from a similar one.
    /// </summary>
    private const double MostLogInformation = 14;

    private IChain chain = single;
    private WarmupStage? lastOfWarmup;
    private Action<IChain>? place;

    public ReadOnlySpan<double> Parameters => chain.Parameters;

    public void Disperse() => Place(own => own.Disperse());

    public void Resume(WarmStart start, int draw) => Place(own => own.Resume(start, draw));

    public void Advance(WarmupStage stage)
    {
        chain.Advance(stage);
        lastOfWarmup = stage.IsWarmup ? stage : lastOfWarmup;
        if (chain == single && NeedsDouble(single.Plan, single.Hyperparameters))
        {
            chain = startInDouble();
            place?.Invoke(chain);
            for (int iteration = 0; lastOfWarmup is { } last && iteration <= last.Iteration; iteration++)
            {
                chain.Advance(last with { Iteration = iteration });
            }
        }
    }

    public void Pack(Span<float> target) => chain.Pack(target);

    public ChainReport Report(int number) => chain.Report(number);

    /// <summary>Sets where the chain starts, and where it would start again.</summary>
    private void Place(Action<IChain> start)
    {
        place = start;
        place(chain);
    }

    /// <summary>
    /// All samples inform a coefficient alike only beside static states, or where the level stands still.
    /// </summary>
    private static bool NeedsDouble(FactorPlan plan, Hyperparameters hyperparameters)
    {
        VarianceGroup noise = plan.Groups[0];
        double logNoise = hyperparameters.LogVariance(noise);
        double leastForCoefficients = Math.Log(plan.Samples) - MostLogInformation;
        if (plan.Layers.Own.States > 1)
        {
            double ofFactors = plan.Factors > 0 ? Math.Log(hyperparameters.FactorVariance(noise)) : logNoise;
            return Math.Min(logNoise, ofFactors) < leastForCoefficients;
        }

        bool standsStill = hyperparameters.LogVariance(plan.GroupAt(plan.Jumping)) < LeastLogVariance;
        return logNoise < (standsStill ? leastForCoefficients : LeastLogVariance);
    }
}
