namespace Fenrir;

/// <summary>Robbins–Monro steps on the log step size, towards a target acceptance.</summary>
/// <param name="initial">The first step size.</param>
/// <param name="target">The acceptance to aim for.</param>
/// <param name="largest">The step size that is never exceeded.</param>
internal sealed class StepSizeTuner(double initial, double target, double largest)
{
    private const double FirstGain = 0.5;

    /// <summary>A failure at most halves the step.</summary>
    private const double MostLogFall = 0.7;

    /// <summary>A step under a millionth would get nowhere.</summary>
    private const double LeastLogStep = -14;

    private double logStep = Math.Log(initial);
    private double logLargest = Math.Log(largest);
    private double weightedSum;
    private double weight;
    private int updates;

    public double Current => Math.Exp(logStep);

    /// <summary>The average since the last restart, with later values counting more.</summary>
    public double Settled => weight > 0 ? Math.Exp(Math.Min(logLargest, weightedSum / weight)) : Current;

    public void Update(double acceptance)
    {
        updates++;
        double gain = FirstGain / Math.Sqrt(updates);

        // Scaled so that a sure acceptance raises the step by much the same factor at any target.
        double change = gain * (acceptance - target) / (1.2 - target);
        logStep = Math.Clamp(logStep + Math.Max(-MostLogFall, change), LeastLogStep, logLargest);
        weightedSum += updates * logStep;
        weight += updates;
    }

    /// <summary>Lowers the step size that is never exceeded.</summary>
    public void Cap(double step) => logLargest = Math.Clamp(Math.Log(step), LeastLogStep, logLargest);

    /// <summary>Forgets the past, because the move has changed.</summary>
    public void Restart()
    {
        updates = 0;
        weightedSum = 0;
        weight = 0;
    }
}
