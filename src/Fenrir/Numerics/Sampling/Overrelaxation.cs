namespace Fenrir;

/// <summary>
/// A Metropolis-Hastings step along a line, to about the far side of a nearly normal density's mode (Adler 1981). The
/// normal comes from a parabola through three close points, so the step needs no tuning and no anchor.
/// </summary>
internal static class Overrelaxation
{
    /// <summary>How far past the mode it aims. The noise that is left covers the parabola's error.</summary>
    private const double Overshoot = 0.9;

    /// <summary>Proposes a step from 0, and leaves the density last evaluated there.</summary>
    /// <param name="line">A density of one number.</param>
    /// <param name="random">The source.</param>
    /// <param name="spacing">Between the parabola's points: about an sd, or less.</param>
    /// <returns>The log of the acceptance ratio, which is NaN where the density is undefined or not concave.</returns>
    public static double Propose(ILogDensity line, ref RandomSource random, double spacing)
    {
        Proposal forward = From(line, 0, spacing);
        Span<double> noise = [0];
        Variates.Normal(ref random, noise);
        double step = forward.Mean + (forward.Sd * noise[0]);
        if (!double.IsFinite(step))
        {
            return double.NaN;
        }

        Proposal back = From(line, step, spacing);
        return back.Value - forward.Value + back.LogDensityAt(0) - forward.LogDensityAt(step);
    }

    private static Proposal From(ILogDensity line, double point, double spacing)
    {
        double below = line.At([point - spacing]);
        double above = line.At([point + spacing]);

        // Last, so that the line is left there.
        double value = line.At([point]);
        double variance = spacing * spacing / ((2 * value) - below - above);
        double toMode = variance * (above - below) / (2 * spacing);
        double sd = Math.Sqrt((1 - (Overshoot * Overshoot)) * variance);
        return new Proposal(value, point + ((1 + Overshoot) * toMode), sd);
    }

    /// <summary>The line's log density at a point, and the normal proposal from there.</summary>
    private readonly record struct Proposal(double Value, double Mean, double Sd)
    {
        public double LogDensityAt(double point) => -Math.Log(Sd) - (0.5 * Math.Pow((point - Mean) / Sd, 2));
    }
}
