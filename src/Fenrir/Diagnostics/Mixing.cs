namespace Fenrir;

/// <summary>How well the chains mixed for a set of quantities.</summary>
/// <param name="LeastEss">The least bulk effective sample size.</param>
/// <param name="LeastTailEss">The least tail effective sample size.</param>
/// <param name="WorstRhat">The largest R-hat.</param>
/// <param name="Slow">The names of the quantities that miss a limit, worst first.</param>
internal sealed record Mixing(double LeastEss, double LeastTailEss, double WorstRhat, ImmutableArray<string> Slow)
{
    /// <summary>
    /// Among thousands of quantities some exceed 1.01 by chance, so the bar is set higher than for a single one.
    /// </summary>
    public const double RhatLimit = 1.05;

    /// <summary>The Monte Carlo error of a mean is then a tenth of its sd.</summary>
    public const double EssFloor = 100;

    public static Mixing OfIndependent(int draws) => new(draws, draws, 1, []);

    public static Mixing Of(IEnumerable<Estimate> estimates)
    {
        double leastEss = double.MaxValue;
        double leastTailEss = double.MaxValue;
        double worstRhat = 0;
        var slow = new Dictionary<string, double>();
        foreach (Estimate estimate in estimates)
        {
            // A chain that never moved has made one draw.
            double ess = estimate.Sd == 0 ? 1 : estimate.Ess;
            leastEss = Math.Min(leastEss, ess);
            leastTailEss = Math.Min(leastTailEss, estimate.TailEss);
            worstRhat = Math.Max(worstRhat, estimate.Rhat);
            if (ess < EssFloor || estimate.Rhat > RhatLimit)
            {
                slow[estimate.Name] = Math.Min(ess, slow.GetValueOrDefault(estimate.Name, ess));
            }
        }

        return new(leastEss, leastTailEss, worstRhat, [.. slow.OrderBy(pair => pair.Value).Select(pair => pair.Key)]);
    }

    public Mixing Join(Mixing other) =>
        new(
            Math.Min(LeastEss, other.LeastEss),
            Math.Min(LeastTailEss, other.LeastTailEss),
            Math.Max(WorstRhat, other.WorstRhat),
            [.. Slow, .. other.Slow]
        );
}
