using MathNet.Numerics.Distributions;

namespace Fenrir;

/// <summary>
/// Whether one category's difference is other than 0, on average or at any time: docs/designs.md, "Which categories
/// differ". Its tail is that of the most extreme of them, by the bound of Hunter and Worsley, so times that move
/// together cost less than Bonferroni's bound would charge.
/// </summary>
internal sealed class CurveTest(double tailOfMean)
{
    /// <summary>A stretch ends where a time's own 95% interval holds 0.</summary>
    private const double JoiningTail = 0.05;

    private readonly List<(double Tail, int Sign)> times = [];

    /// <summary>The angles between neighbouring times, as standardised draws.</summary>
    private readonly List<double> angles = [];
    private double angleToMean = Math.PI / 2;

    public double Tail => Adjusted(Math.Min(tailOfMean, times.Min(time => time.Tail)));

    /// <param name="tail">The two-sided tail at 0 of the next time.</param>
    /// <param name="sign">That of its difference.</param>
    /// <param name="withMean">Its correlation with the mean difference.</param>
    /// <param name="withLast">That with the time before.</param>
    public void Add(double tail, int sign, double withMean, double withLast)
    {
        if (times.Count > 0)
        {
            angles.Add(AngleOf(withLast));
        }

        times.Add((tail, sign));
        angleToMean = Math.Min(angleToMean, AngleOf(withMean));
    }

    /// <summary>
    /// The first and last time of each stretch whose ends are clear at a level that holds for all times.
    /// </summary>
    public List<(int First, int Last)> Stretches(double level)
    {
        List<(int First, int Last)> stretches = [];
        bool isOpen = false;
        foreach ((int time, (double tail, int sign)) in times.Index())
        {
            isOpen = isOpen && tail <= JoiningTail && sign == times[time - 1].Sign;
            if (Adjusted(tail) > level)
            {
                continue;
            }

            if (isOpen)
            {
                stretches[^1] = (stretches[^1].First, time);
            }
            else
            {
                stretches.Add((time, time));
            }

            isOpen = true;
        }

        return stretches;
    }

    /// <summary>A constant has no correlation, and counts as independent.</summary>
    private static double AngleOf(double correlation) =>
        Math.Acos(double.IsNaN(correlation) ? 0 : Math.Min(1, Math.Abs(correlation)));

    /// <summary>The chance that any is as extreme: that of one, and then of each where its neighbour is not.</summary>
    private double Adjusted(double tail)
    {
        double z = Normal.InvCDF(0, 1, Math.Min(1, tail) / 2);
        double perAngle = Math.Exp(-0.5 * z * z) / Math.PI;
        return Math.Min(1, tail + angles.Append(angleToMean).Sum(angle => Math.Min(tail, angle * perAngle)));
    }
}
