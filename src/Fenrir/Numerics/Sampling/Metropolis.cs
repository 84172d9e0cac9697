namespace Fenrir;

internal static class Metropolis
{
    /// <summary>The acceptance test. A ratio that is NaN, as a breakdown gives, is rejected.</summary>
    public static bool Accepts(ref RandomSource random, double logRatio) => Math.Log(random.NextUniform()) < logRatio;
}
