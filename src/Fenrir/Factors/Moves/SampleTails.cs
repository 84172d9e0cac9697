namespace Fenrir;

/// <summary>A sample's γ, the κ of the step to it and the κ of the step from it, with what each multiplies.</summary>
internal struct SampleTails
{
    public const int Noise = 0;
    public const int Before = 1;
    public const int After = 2;

    public Three Values;

    /// <summary>The sample's fixed weight, and the lengths of the two steps. It is 0 where there is no step.</summary>
    public Three Scales;

    public bool IsLast;

    /// <summary>The largest of those that multiply anything.</summary>
    public readonly double Largest => Math.Max(Values[Noise], Math.Max(Scales[Before] > 0 ? Values[Before] : 0, Scales[After] > 0 ? Values[After] : 0));

    /// <summary>That of their logarithms.</summary>
    public readonly double LogPrior =>
        -FactorPlan.TailShape * (Math.Log(Values[Noise] * Values[Before] * Values[After]) + (1 / Values[Noise]) + (1 / Values[Before]) + (1 / Values[After]));

    [MethodImpl(Jit.Inline)]
    public readonly double Scaled(int which) => Values[which] * Scales[which];

    [InlineArray(3)]
    public struct Three
    {
        private double first;
    }
}
