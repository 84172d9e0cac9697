namespace Fenrir;

/// <summary>How well the chains mixed for a set of quantities.</summary>
/// <param name="LeastEss">The least bulk effective sample size.</param>
/// <param name="LeastTailEss">The least tail effective sample size.</param>
/// <param name="WorstRhat">The largest R-hat.</param>
/// <param name="Slow">The quantities that miss a limit, as a message names them, worst first.</param>
internal sealed record Mixing(double LeastEss, double LeastTailEss, double WorstRhat, ImmutableArray<string> Slow)
{
    /// <summary>
    /// Among thousands of quantities some exceed 1.01 by chance, so the bar is set higher than for a single one.
    /// </summary>
    public const double RhatLimit = 1.05;

    /// <summary>The Monte Carlo error of a mean is then a tenth of its sd.</summary>
    public const double EssFloor = 100;

    /// <summary>Past this, chains of a fair length are more likely in different modes than merely slow.</summary>
    public const double FarRhat = 1.3;

    public static Mixing None { get; } = Of([]);

    public static Mixing Of(IEnumerable<(string Name, Statistics Draws)> quantities)
    {
        double leastEss = double.MaxValue;
        double leastTailEss = double.MaxValue;
        double worstRhat = 0;
        var slow = new Dictionary<string, double>();
        foreach ((string name, Statistics draws) in quantities)
        {
            leastEss = Math.Min(leastEss, draws.Ess);
            leastTailEss = Math.Min(leastTailEss, draws.TailEss);
            worstRhat = Math.Max(worstRhat, draws.Rhat);
            if (IsSlow(draws))
            {
                slow[name] = Math.Min(EssOf(draws), slow.GetValueOrDefault(name, double.MaxValue));
            }
        }

        IEnumerable<string> worstFirst = slow.OrderBy(pair => pair.Value).Select(pair => pair.Key);
        return new(leastEss, leastTailEss, worstRhat, [.. worstFirst]);
    }

    /// <summary>Of the learned parameters. One that never moved has made one draw.</summary>
    public static Mixing OfParameters(FitRecord fit)
    {
        ParameterLayout layout = fit.Design.Space.Parameters;
        var draws = new Matrix(layout.Reported.Length, fit.Draws);
        fit.ReadReported(draws.Span);
        Statistics[] all = CellSummarizer.Summarize(fit.Shape, draws.Span, [.. Enumerable.Range(0, draws.Rows)]);
        return Of(
            from own in layout.Reported.Zip(all, (place, draws) => (Place: place, Draws: draws))
            where layout.Priors[own.Place].IsLearned
            select (
                $"'{layout.Names[own.Place]}'",
                own.Draws.Sd == 0 ? own.Draws with { Ess = 1, TailEss = 1 } : own.Draws
            )
        );
    }

    /// <summary>The lesser of the bulk and the tail ESS, since an interval rests on both.</summary>
    public static double EssOf(Statistics draws) => Math.Min(draws.Ess, draws.TailEss);

    public static bool IsSlow(Statistics draws) => EssOf(draws) < EssFloor || draws.Rhat > RhatLimit;

    public Mixing Join(Mixing other) =>
        new(
            Math.Min(LeastEss, other.LeastEss),
            Math.Min(LeastTailEss, other.LeastTailEss),
            Math.Max(WorstRhat, other.WorstRhat),
            [.. Slow.Union(other.Slow)]
        );
}
