using Fenrir.Kernels;

namespace Fenrir.Tests;

/// <summary>Moves that are wrong on purpose, which the tests of invariance must catch.</summary>
internal static class Faults
{
    /// <summary>A system whose momentum is spoiled after it is drawn.</summary>
    public sealed class SpoiledMomentum(IHamiltonianSystem system, Action<Span<double>> spoil) : IHamiltonianSystem
    {
        public static IHamiltonianSystem TooHot(IHamiltonianSystem system) =>
            new SpoiledMomentum(system, momentum => Elementwise.Scale(1.2, momentum, momentum));

        public double Evaluate(Span<double> position, Span<double> gradient) => system.Evaluate(position, gradient);

        public void DrawMomentum(ref RandomSource random, Span<double> momentum)
        {
            system.DrawMomentum(ref random, momentum);
            spoil(momentum);
        }

        public void Drift(ReadOnlySpan<double> momentum, double time, Span<double> position) =>
            system.Drift(momentum, time, position);

        public double Kinetic(ReadOnlySpan<double> momentum, Span<double> scratch) => system.Kinetic(momentum, scratch);
    }

    /// <summary>A system that adds 1 − keep of a fresh momentum, where √(1 − keep²) is right.</summary>
    public sealed class WrongBlend(LogitSystem system) : IPersistentSystem
    {
        public double Evaluate(Span<double> position, Span<double> gradient) => system.Evaluate(position, gradient);

        public void DrawMomentum(ref RandomSource random, Span<double> momentum) =>
            system.DrawMomentum(ref random, momentum);

        public void RefreshMomentum(ref RandomSource random, Span<double> momentum, double keep, Span<double> scratch)
        {
            system.DrawMomentum(ref random, scratch);
            Elementwise.Scale(keep, momentum, momentum);
            Elementwise.AddScaled(momentum, 1 - Math.Abs(keep), scratch);
        }

        public void Drift(ReadOnlySpan<double> momentum, double time, Span<double> position) =>
            system.Drift(momentum, time, position);

        public double Kinetic(ReadOnlySpan<double> momentum, Span<double> scratch) => system.Kinetic(momentum, scratch);
    }

    public sealed class NoJacobianOfLogs(ChainState state, int[] moved) : ParameterPosterior(state, moved)
    {
        public override double At(ReadOnlySpan<double> point) => base.At(point) - Elementwise.Sum(point);
    }

    public sealed class NoJacobianOfEigenvalues(AxisState state, NonCentredPath paths) : NonCentredMove(state, paths)
    {
        protected override double LogJacobian(ReadOnlySpan<double> variances) => 0 * base.LogJacobian(variances);
    }

    public sealed class ShortJacobianOfPaths(AxisState state) : NonCentredPath(state)
    {
        protected override double LogDeterminant(int axis) => 0.9 * base.LogDeterminant(axis);
    }
}
