namespace Fenrir;

/// <summary>
/// A Metropolis step of nearly fixed length to either side. It wastes no try on a step too small to matter, and so goes
/// about twice as far as a normal one (Yang and Rodríguez, 2013). Warm-up tunes its width, at a rate that is then 0.
/// </summary>
internal static class TunedStep
{
    private const double TargetAcceptance = 0.33;
    private const double Jitter = 0.3;

    /// <summary>On the log scale. Past this a step only overshoots its prior.</summary>
    private const double Widest = 3;

    public static double Propose(ref RandomSource random, double width)
    {
        double signed = (2 * random.NextUniform()) - 1;
        return width * (Math.CopySign(1 - Jitter, signed) + (2 * Jitter * signed));
    }

    /// <summary>The same in each lane.</summary>
    [MethodImpl(Jit.Hot)]
    public static T Propose<T>(ref RandomSource random, T width)
        where T : unmanaged, IPack<T>
    {
        T signed = T.Fma(PackRandom<T>.Uniform(ref random), T.Of(2), T.Of(-1));
        return width * T.Fma(signed, T.Of(2 * Jitter), T.IfLess(signed, default, T.Of(Jitter - 1), T.Of(1 - Jitter)));
    }

    [MethodImpl(Jit.Hot)]
    public static bool Decide(ref RandomSource random, double logRatio, ref double width, double rate)
    {
        if (rate > 0)
        {
            double chance = double.IsNaN(logRatio) ? 0 : Math.Exp(Math.Min(0, logRatio));
            width = Math.Min(width * Math.Exp(rate * (chance - TargetAcceptance)), Widest);
        }

        return Metropolis.Accepts(ref random, logRatio);
    }

    public static T Next<T>(T width, T logRatio, double rate)
        where T : unmanaged, IPack<T> => T.Min(Tuned(width, logRatio, TargetAcceptance, rate), T.Of(Widest));

    /// <summary>The chance that a proposal is accepted, which is 0 if its ratio is NaN.</summary>
    [MethodImpl(Jit.Hot)]
    public static T Chance<T>(T logRatio)
        where T : unmanaged, IPack<T> =>
        T.IfLess(T.Of(-50), logRatio, PackMath<T>.Exp(T.Min(logRatio, default)), default);

    [MethodImpl(Jit.Hot)]
    public static T Tuned<T>(T width, T logRatio, double target, double rate)
        where T : unmanaged, IPack<T> => width * PackMath<T>.Exp(T.Of(rate) * (Chance(logRatio) - T.Of(target)));
}
