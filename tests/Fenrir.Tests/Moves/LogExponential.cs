using Fenrir.Kernels;

namespace Fenrir.Tests;

/// <summary>The log of an exponential variate. It can forget to reverse a kept momentum.</summary>
internal sealed class LogExponential(bool reverses) : IPersistentSystem
{
    public double Evaluate(Span<double> position, Span<double> gradient)
    {
        gradient[0] = 1 - Math.Exp(position[0]);
        return position[0] - Math.Exp(position[0]);
    }

    public void DrawMomentum(ref RandomSource random, Span<double> momentum) => Variates.Normal(ref random, momentum);

    public void RefreshMomentum(ref RandomSource random, Span<double> momentum, double keep, Span<double> scratch)
    {
        DrawMomentum(ref random, scratch);
        double kept = (reverses ? keep : Math.Abs(keep)) * momentum[0];
        double fresh = Math.Sqrt(1 - (keep * keep)) * scratch[0];
        momentum[0] = kept + fresh;
    }

    public void Drift(ReadOnlySpan<double> momentum, double time, Span<double> position) =>
        position[0] += time * momentum[0];

    public double Kinetic(ReadOnlySpan<double> momentum, Span<double> scratch) => 0.5 * momentum[0] * momentum[0];
}
