namespace Fenrir;

/// <summary>
/// A costly <see cref="TunedStep"/> of one parameter, which is taken at only a share of the iterations.
/// </summary>
internal sealed class ScheduledStep(int place, double firstWidth)
{
    /// <summary>
    /// A step is taken at every other iteration where its gain is the samples over this. The fewer they are, the more
    /// a run waits for the parameters and not for the rates.
    /// </summary>
    private const double SamplesForGain = 200;

    private const double LeastFrequency = 0.05;

    private double width = firstWidth;
    private double frequency = 1;
    private double credit;

    public int Place => place;

    public ref double Width => ref width;

    /// <summary>Call it once in each iteration.</summary>
    public bool IsDue()
    {
        credit += frequency;
        bool isDue = credit >= 1;
        credit -= isDue ? 1 : 0;
        return isDue;
    }

    /// <summary>Its gain is how much further it diffuses than a cheaper step of another width.</summary>
    public void SetFrequency(double cheaperWidth, int samples)
    {
        double gain = Math.Max(0, (width * width / (cheaperWidth * cheaperWidth)) - 1);
        frequency = Math.Max(LeastFrequency, gain / (gain + (samples / SamplesForGain)));
    }
}
