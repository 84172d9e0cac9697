namespace Fenrir.Kernels;

/// <summary>
/// Random variates, written to the caller's memory. A stream gives the same numbers at every vector width, up to
/// rounding.
/// </summary>
public static unsafe class Variates
{
    /// <summary>Whole tiles at every vector width, and few enough columns that little of a band is zeros.</summary>
    private const int BandColumns = 96;

    /// <summary>Standard normal variates.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Normal(ref RandomSource random, Span<double> target)
    {
        fixed (double* result = target)
        {
            if (Jit.Wide)
            {
                NormalSampler.Fill<WideLanes>(ref random, result, target.Length);
            }
            else
            {
                NormalSampler.Fill<PortableLanes>(ref random, result, target.Length);
            }
        }
    }

    /// <summary>
    /// The logarithm of a Gamma(shape, 1) variate for each shape. The target may be the shapes themselves.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static void LogGamma(ref RandomSource random, ReadOnlySpan<double> shapes, Span<double> target)
    {
        Check.That(shapes.Length == target.Length, "The target needs one place for each shape.");
        fixed (
            double* source = shapes,
                result = target
        )
        {
            if (Jit.Wide)
            {
                LogGammaSampler.Fill<WideLanes>(ref random, source, result, target.Length);
            }
            else
            {
                LogGammaSampler.Fill<PortableLanes>(ref random, source, result, target.Length);
            }
        }
    }

    /// <summary>One draw from Dirichlet(shapes). The target may be the shapes themselves.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Dirichlet(ref RandomSource random, ReadOnlySpan<double> shapes, Span<double> target)
    {
        LogGamma(ref random, shapes, target);
        double largest = double.NegativeInfinity;
        foreach (double log in target)
        {
            largest = Math.Max(largest, log);
        }

        Elementwise.Exp(-largest, target, target);
        Elementwise.Scale(1 / Elementwise.Sum(target), target, target);
    }

    /// <summary>
    /// Draws Σ ~ InverseWishart(U'U, ν), whose mean is U'U / (ν − P − 1), as an upper triangle R with R'R = Σ.
    /// </summary>
    /// <param name="random">The stream.</param>
    /// <param name="degreesOfFreedom">ν, above P − 1.</param>
    /// <param name="root">U on entry, zero below its diagonal, and R on return.</param>
    /// <param name="workspace">P × P.</param>
    [MethodImpl(Jit.Hot)]
    public static void InverseWishartRoot(
        ref RandomSource random,
        double degreesOfFreedom,
        MatrixSpan root,
        MatrixSpan workspace
    )
    {
        int size = root.Rows;
        Check.That(
            root.Columns == size && workspace.Rows == size,
            "The root and the workspace must be square and of one size."
        );
        BartlettFactor(ref random, degreesOfFreedom, workspace, reversed: true);

        // R = T⁻¹U stays triangular, so each band of columns needs only the rows above its end.
        for (int j = 0; j < size; j += BandColumns)
        {
            int end = Math.Min(size, j + BandColumns);
            Dense.SolveUpper(workspace.Block(0, 0, end, end), root.Block(0, j, end, end - j));
        }
    }

    /// <summary>Adds a MatrixNormal(0, L L', R'R) draw, L Z R, to a Q × P matrix.</summary>
    /// <param name="random">The stream.</param>
    /// <param name="rowRoot">L: Q × Q. It may be singular.</param>
    /// <param name="columnRoot">R: P × P, zero below its diagonal.</param>
    /// <param name="target">The mean on entry, and the draw on return.</param>
    /// <param name="workspace">2 Q P doubles.</param>
    public static void MatrixNormal(
        ref RandomSource random,
        MatrixSpan rowRoot,
        MatrixSpan columnRoot,
        MatrixSpan target,
        Span<double> workspace
    )
    {
        int length = target.Rows * target.Columns;
        Check.That(workspace.Length / 2 >= length, "The workspace needs twice the size of the target.");
        var coloured = new MatrixSpan(workspace[length..], target.Rows, target.Columns);
        Normal(ref random, workspace[..length]);
        Dense.MultiplyByUpper(new MatrixSpan(workspace, target.Rows, target.Columns), columnRoot, coloured);
        Dense.Multiply(rowRoot, coloured, target, add: true);
    }

    /// <summary>An upper triangle T with T'T ~ Wishart(I, ν), or when reversed with T T' ~ Wishart(I, ν).</summary>
    [MethodImpl(Jit.Hot)]
    internal static void BartlettFactor(
        ref RandomSource random,
        double degreesOfFreedom,
        MatrixSpan factor,
        bool reversed
    )
    {
        int size = factor.Rows;
        Check.That(factor.Columns == size, "The workspace must be square.");
        Check.That(degreesOfFreedom > size - 1, "The degrees of freedom must be above the size less one.");
        if (size == 0)
        {
            return;
        }

        // The first row holds the diagonal until the others are done. Each entry is √χ²(k) = √(2 Gamma(k / 2)).
        Span<double> diagonal = factor.Row(0);
        for (int i = 0; i < size; i++)
        {
            int lostFreedom = reversed ? size - 1 - i : i;
            diagonal[i] = 0.5 * (degreesOfFreedom - lostFreedom);
        }

        LogGamma(ref random, diagonal, diagonal);
        for (int i = size - 1; i >= 0; i--)
        {
            factor[i, i] = Math.Sqrt(2) * Math.Exp(0.5 * diagonal[i]);
            Normal(ref random, factor.Row(i)[(i + 1)..]);
        }
    }
}
