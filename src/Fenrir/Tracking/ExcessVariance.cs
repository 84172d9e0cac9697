namespace Fenrir;

/// <summary>
/// The variance of a category's log-odds that a filter's own belief misses. The paper's takes every category to be as
/// well counted as the average: equations (T12) and (T13) in docs/mathematics.md. Any misses that of one never counted.
/// </summary>
internal struct ExcessVariance
{
    /// <summary>Up to this share of the model's variance, a 95% interval without it still covers 89%.</summary>
    private const double Tolerated = 0.5;

    /// <summary>A zero count cuts no variance below this.</summary>
    private const double LeastAfterZero = 1;

    /// <summary>They start near the root, and the move need not be exact.</summary>
    private const int NewtonSteps = 4;

    public ExcessVariance(double whole, double shown)
    {
        Whole = whole;
        Shown = shown;
    }

    public double Whole { get; private set; }

    /// <summary>X̂: the part that widens intervals, and under the paper's model raises the gain.</summary>
    public double Shown { get; private set; }

    /// <summary>Sets it from the true variance of the estimate's error, and the one that the model gives.</summary>
    public void Set(double trueVariance, double modelVariance)
    {
        Whole = Math.Max(0, trueVariance - modelVariance);
        Shown = Whole > Tolerated * modelVariance ? Whole : 0;
    }

    /// <summary>How much further a sample moves the estimate for it: equation (T13).</summary>
    /// <param name="pull">g, which is the count less the count that the solved sample expects.</param>
    /// <param name="count">The count.</param>
    /// <param name="signalVariance">a, under which the sample was solved.</param>
    /// <param name="sampleVariance">The variance of the sample's own noise.</param>
    public readonly double Move(double pull, double count, double signalVariance, double sampleVariance)
    {
        double expected = count - pull;
        if (Shown == 0 || !(expected > 0))
        {
            return 0;
        }

        // The left side of (T13) is convex, so Newton steps from above its root never pass it.
        double widened = signalVariance + sampleVariance + Shown;
        double change = pull > 0 ? Math.Min(Shown * pull, Math.Log(count / expected)) : 0;
        for (int i = 0; i < NewtonSteps; i++)
        {
            double now = expected * Math.Exp(change);
            change -= (change + (widened * (now - expected)) - (Shown * pull)) / (1 + (widened * now));
        }

        double pullNow = (((signalVariance + sampleVariance) * pull) + change) / widened;
        return ((signalVariance + Shown) * pullNow) - (signalVariance * pull);
    }

    /// <summary>Takes in a sample.</summary>
    /// <param name="kept">The share of the estimate's error that the sample left: 1 less the gain.</param>
    /// <param name="modelBefore">The model's variance before the sample.</param>
    /// <param name="modelAfter">The model's variance after it.</param>
    /// <param name="most">The most variance that the sample can leave.</param>
    public void Learn(double kept, double modelBefore, double modelAfter, double most) =>
        Set(Math.Min(most, kept * (modelBefore + Shown + (kept * (Whole - Shown)))), modelAfter);

    /// <summary>
    /// The most variance after a zero count. Far below one count it has no curvature, yet it rules out a share that
    /// would give three. Only variances over 1 are large enough for that to matter.
    /// </summary>
    public static double MostAfterZero(double expectedCount, double sampleVariance)
    {
        double headroom = Math.Max(0, Math.Log(3 / expectedCount));
        return Math.Max(LeastAfterZero, (headroom * headroom / 4) + sampleVariance);
    }
}
