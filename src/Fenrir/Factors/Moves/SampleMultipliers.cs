namespace Fenrir;

/// <summary>A sample's γ, the κ of the step to it and the κ of the step from it, with what each multiplies.</summary>
internal struct SampleMultipliers
{
    public const int Noise = 0;
    public const int Before = 1;
    public const int After = 2;

    public Three Values;

    /// <summary>The sample's fixed weight, and the lengths of the two steps. It is 0 where there is no step.</summary>
    public Three Scales;

    public bool IsLast;

    [MethodImpl(Jit.Inline)]
    public static double LogPrior(double tail) => -FactorPlan.TailShape * (Math.Log(tail) + (1 / tail));

    [MethodImpl(Jit.Inline)]
    public readonly double Scaled(int which) => Values[which] * Scales[which];

    [InlineArray(3)]
    public struct Three
    {
        private double first;
    }
}
