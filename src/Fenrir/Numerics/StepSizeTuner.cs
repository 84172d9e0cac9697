namespace Fenrir;

/// <summary>Robbins–Monro steps on the log step size, towards a target acceptance.</summary>
internal struct StepSizeTuner(double initial, double target)
{
    private double logStep = Math.Log(initial);
    private double weightedSum;
    private double weight;
    private int updates;

    public readonly double Current => Math.Exp(logStep);

    /// <summary>The average since the last restart, with later values counting more.</summary>
    public readonly double Settled => weight > 0 ? Math.Exp(weightedSum / weight) : Current;

    public void Update(double acceptance)
    {
        // Scaled so that a perfect trajectory raises the step by the same factor at any target; a failure at most halves it.
        double gain = 0.5 / Math.Sqrt(1 + updates++);
        logStep = Math.Clamp(logStep + Math.Max(-0.7, gain * (acceptance - target) / (1.2 - target)), -14, Math.Log(2));
        weightedSum = weightedSum + (updates * logStep);
        weight = weight + updates;
    }

    /// <summary>Forgets the past, because the metric has changed.</summary>
    public void Restart()
    {
        updates = 0;
        weightedSum = 0;
        weight = 0;
    }
}
