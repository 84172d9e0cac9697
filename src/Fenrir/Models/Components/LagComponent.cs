namespace Fenrir;

/// <summary>
/// An autoregression in companion form. That has no real fractional power in general, so it moves at whole steps.
/// </summary>
internal sealed class LagComponent : Component
{
    /// <summary>Its matrices are folded on the stack.</summary>
    private const int MostLags = 32;

    public LagComponent(string name, IEnumerable<double> coefficients, Prior? variance)
        : base(name, Prior.ForVariance(variance, $"{name}.variance"))
    {
        Coefficients = [.. coefficients.Select(value => Require.Finite(value, $"A coefficient of '{name}'"))];
        Require.InRange(Coefficients.Length, 1, MostLags, $"The number of coefficients of '{name}'");
    }

    public ImmutableArray<double> Coefficients { get; }

    internal override string[] StateNames => [.. Coefficients.Select((_, lag) => lag == 0 ? Name : $"{Name}.lag{lag}")];

    internal override Parameter[] Parameters => [new(Name, ParameterKind.Variance)];

    internal override void Move(double start, double end, ReadOnlySpan<double> parameters, MatrixSpan g, MatrixSpan w)
    {
        int order = Coefficients.Length;
        int square = order * order;
        Span<double> memory = stackalloc double[(4 + Folding.ScratchMatrices) * square];
        Span<double> stepG = memory[..square];
        Span<double> stepW = memory.Slice(square, square);
        Span<double> foldedG = memory.Slice(2 * square, square);
        Span<double> foldedW = memory.Slice(3 * square, square);
        Coefficients.CopyTo(stepG);
        for (int i = 1; i < order; i++)
        {
            stepG[(i * order) + i - 1] = 1;
        }

        stepW[0] = parameters[0];
        Folding.Repeat(
            order,
            stepG,
            stepW,
            (long)(Math.Floor(end) - Math.Floor(start)),
            foldedG,
            foldedW,
            memory[(4 * square)..]
        );
        Matrix.Copy(new MatrixSpan(foldedG, order, order), g);
        Matrix.Copy(new MatrixSpan(foldedW, order, order), w);
    }

    private protected override string Detail() =>
        $" (coefficients {string.Join(", ", Coefficients.Select(value => Wording.Show(value)))})";

    internal override double[] UsualInitialVariances => [Defaults.InitialDisturbanceVariance];
}
