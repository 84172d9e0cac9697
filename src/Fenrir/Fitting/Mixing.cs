namespace Fenrir;

/// <summary>How well the chains mixed for a set of quantities.</summary>
/// <param name="Count">How many quantities there are.</param>
/// <param name="SlowCount">How many of them miss a limit.</param>
/// <param name="LeastEss">The least bulk effective sample size.</param>
/// <param name="LeastTailEss">The least tail effective sample size.</param>
/// <param name="WorstRhat">The largest R-hat.</param>
/// <param name="Slow">The names of the quantities that miss a limit, worst first.</param>
internal sealed record Mixing(
    int Count,
    int SlowCount,
    double LeastEss,
    double LeastTailEss,
    double WorstRhat,
    ImmutableArray<string> Slow
)
{
    /// <summary>
    /// Among thousands of quantities some exceed 1.01 by chance, so the bar is set higher than for a single one.
    /// </summary>
    public const double RhatLimit = 1.05;

    /// <summary>The Monte Carlo error of a mean is then a tenth of its sd.</summary>
    public const double EssFloor = 100;

    /// <summary>Past this, chains of a fair length are more likely in different modes than merely slow.</summary>
    public const double FarRhat = 1.3;

    public static Mixing OfIndependent(int draws) => new(0, 0, draws, draws, 1, []);

    public static Mixing Of(IEnumerable<(string Name, Statistics Draws)> quantities)
    {
        int count = 0;
        int slowCount = 0;
        double leastEss = double.MaxValue;
        double leastTailEss = double.MaxValue;
        double worstRhat = 0;
        var slow = new Dictionary<string, double>();
        foreach ((string name, Statistics draws) in quantities)
        {
            double ess = EssOf(draws);
            count++;
            leastEss = Math.Min(leastEss, ess);
            leastTailEss = Math.Min(leastTailEss, draws.TailEss);
            worstRhat = Math.Max(worstRhat, draws.Rhat);
            if (IsSlow(draws))
            {
                slowCount++;
                slow[name] = Math.Min(ess, slow.GetValueOrDefault(name, ess));
            }
        }

        IEnumerable<string> worstFirst = slow.OrderBy(pair => pair.Value).Select(pair => pair.Key);
        return new(count, slowCount, leastEss, leastTailEss, worstRhat, [.. worstFirst]);
    }

    /// <summary>A chain that never moved has made one draw.</summary>
    public static double EssOf(Statistics draws) => draws.Sd == 0 ? 1 : draws.Ess;

    public static bool IsSlow(Statistics draws) => EssOf(draws) < EssFloor || draws.Rhat > RhatLimit;

    public Mixing Join(Mixing other) =>
        new(
            Count + other.Count,
            SlowCount + other.SlowCount,
            Math.Min(LeastEss, other.LeastEss),
            Math.Min(LeastTailEss, other.LeastTailEss),
            Math.Max(WorstRhat, other.WorstRhat),
            [.. Slow, .. other.Slow]
        );
}
