namespace Fenrir;

/// <summary>
/// Gustafson's guided walk: a step that keeps its direction until it is rejected, and so does not double back as a
/// random walk does. The sign of its width is that direction.
/// </summary>
internal static class GuidedStep
{
    public const double TargetAcceptance = 0.6;

    /// <summary>On the log scale. Past this a step only overshoots its prior.</summary>
    public const double Widest = 2;

    public static double Propose(ref RandomSource random, double width) => width * (0.5 + random.NextUniform());

    /// <summary>Accepts or rejects, and tunes the width at a rate that is 0 after warm-up.</summary>
    public static bool Decide(ref RandomSource random, double logRatio, ref double width, double rate)
    {
        bool accepted = Metropolis.Accepts(ref random, logRatio);
        if (rate > 0)
        {
            double chance = double.IsNaN(logRatio) ? 0 : Math.Exp(Math.Min(0, logRatio));
            width = Math.Clamp(width * Math.Exp(rate * (chance - TargetAcceptance)), -Widest, Widest);
        }

        width = accepted ? width : -width;
        return accepted;
    }

    /// <summary>The same in each lane, for a threshold that decides it.</summary>
    [MethodImpl(Jit.Inline)]
    public static T Next<T>(T width, T threshold, T logRatio, double rate)
        where T : unmanaged, IPack<T>
    {
        T tuned = Tuned(width, logRatio, TargetAcceptance, rate);
        T bounded = T.Max(T.Min(tuned, T.Of(Widest)), T.Of(-Widest));
        return T.IfLess(threshold, logRatio, bounded, -bounded);
    }

    /// <summary>The chance that a proposal is accepted, which is 0 if its ratio is NaN.</summary>
    [MethodImpl(Jit.Inline)]
    public static T Chance<T>(T logRatio)
        where T : unmanaged, IPack<T> =>
        T.IfLess(T.Of(-50), logRatio, PackMath<T>.Exp(T.Min(logRatio, default)), default);

    [MethodImpl(Jit.Hot)]
    public static T Tuned<T>(T width, T logRatio, double target, double rate)
        where T : unmanaged, IPack<T> => width * PackMath<T>.Exp(T.Of(rate) * (Chance(logRatio) - T.Of(target)));
}
