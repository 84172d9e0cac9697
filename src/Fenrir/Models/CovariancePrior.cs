namespace Fenrir;

internal enum CovarianceShape
{
    Exchangeable,
    Identity,
    Matrix,

    /// <summary>No inverse Wishart at all, but the factor model.</summary>
    Factors,
}

/// <summary>
/// Σ ~ InverseWishart(Ξ, ν), with mean Ξ / (ν − P − 1). Ξ is a scale times a shape; ν is D + 3 unless given.
/// </summary>
public sealed class CovariancePrior
{
    private CovariancePrior(CovarianceShape shape, double[]? matrix, Prior? scale, double? degreesOfFreedom)
    {
        Shape = shape;
        ShapeMatrix = matrix;
        Scale = scale is null ? null : Prior.ForScale(scale, Parameter.CovarianceScale.Name);
        DegreesOfFreedom = degreesOfFreedom;
    }

    internal CovarianceShape Shape { get; }

    internal double[]? ShapeMatrix { get; }

    internal Prior? Scale { get; }

    internal double? DegreesOfFreedom { get; }

    /// <summary>K of the factor model; null until defaults are filled in.</summary>
    internal int? Factors { get; private init; }

    /// <summary>Whether it says nothing that the default for the paper's model does not.</summary>
    internal bool IsUnstated => this is { Shape: CovarianceShape.Exchangeable, Scale: null, DegreesOfFreedom: null };

    /// <summary>Ξ = scale × (I + 11'), under which no category is special. The scale is learned if left out.</summary>
    public static CovariancePrior Exchangeable(Prior? scale = null) =>
        new(CovarianceShape.Exchangeable, null, scale, null);

    /// <summary>
    /// Ξ = scale × I, under which the fit depends on which category is last. The scale is learned if left out.
    /// </summary>
    public static CovariancePrior Identity(Prior? scale = null) => new(CovarianceShape.Identity, null, scale, null);

    /// <summary>
    /// Ξ = scale × a positive definite P × P matrix, for log-ratios against the last category. The scale is 1 if left
    /// out.
    /// </summary>
    public static CovariancePrior FromMatrix(double[,] matrix, Prior? scale = null)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        return new(
            CovarianceShape.Matrix,
            Require.Covariance(matrix, matrix.GetLength(0), "The covariance prior's matrix Ξ", maySingular: false),
            scale ?? 1.0,
            null
        );
    }

    /// <summary>A copy with this ν, which must be above P − 1.</summary>
    public CovariancePrior WithDegreesOfFreedom(double degreesOfFreedom) =>
        new(
            Shape,
            ShapeMatrix,
            Scale,
            Require.Positive(degreesOfFreedom, "The covariance prior's degreesOfFreedom (ν)")
        );

    /// <inheritdoc/>
    public override string ToString()
    {
        string freedom = DegreesOfFreedom is { } nu ? Wording.Show(nu) : "D + 3";
        string shape = Shape.ToString().ToLowerInvariant();
        string scale = Prior.Describe(Parameter.CovarianceScale.Name, Scale);
        string factors = Factors is { } count ? Wording.Count(count, "factor") : "factors";
        return Shape == CovarianceShape.Factors
            ? $"covariance ({factors}): {scale}"
            : $"covariance ({shape}, degrees of freedom {freedom}): {scale}";
    }

    internal static CovariancePrior OfFactors(int? count, Prior? scale) =>
        new(CovarianceShape.Factors, null, scale, null)
        {
            Factors = count is { } given
                ? Require.InRange(given, 0, Defaults.MostFactors, "The number of factors")
                : null,
        };

    internal CovariancePrior WithScale(Prior scale) =>
        new(Shape, ShapeMatrix, scale, DegreesOfFreedom) { Factors = Factors };

    /// <summary>Whether nothing in it is tied to a number of categories other than this one.</summary>
    internal bool Suits(int categories) =>
        ShapeMatrix is null
        && (DegreesOfFreedom ?? Defaults.DegreesOfFreedom(categories)) == Defaults.DegreesOfFreedom(categories);

    /// <summary>A copy that leaves ν to the table, if it was the default for so many categories.</summary>
    internal CovariancePrior ForAnyWidth(int categories) =>
        Suits(categories) ? new(Shape, null, Scale, null) { Factors = Factors } : this;

    internal CovariancePrior Resolve(int categories, int samples)
    {
        if (Shape == CovarianceShape.Factors)
        {
            return OfFactors(Factors ?? Defaults.Factors(categories, samples), Scale ?? Defaults.NoiseVariance);
        }
        int ratios = categories - 1;
        double nu = DegreesOfFreedom ?? Defaults.DegreesOfFreedom(categories);
        Require.That(
            nu > ratios - 1,
            nu,
            "The covariance prior's degreesOfFreedom (ν)",
            $"above P − 1 = {ratios - 1} for {categories} categories; leave it out for {categories + 3}"
        );
        return ShapeMatrix is null || ShapeMatrix.Length == (long)ratios * ratios
            ? new(Shape, ShapeMatrix, Scale ?? Defaults.CovarianceScale, nu)
            : throw new InputException(
                $"The covariance prior's matrix Ξ has {Wording.Show(Math.Sqrt(ShapeMatrix.Length))} rows. "
                    + $"It must be {ratios} × {ratios} for {categories} categories."
            );
    }

    /// <summary>Sets a P × P matrix to Ξ.</summary>
    [MethodImpl(Jit.Hot)]
    internal void Write(double scale, MatrixSpan target)
    {
        for (int i = 0; i < target.Rows; i++)
        {
            if (ShapeMatrix is null)
            {
                target.Row(i).Fill(Shape == CovarianceShape.Exchangeable ? scale : 0);
                target[i, i] += scale;
            }
            else
            {
                Elementwise.Scale(scale, ShapeMatrix.AsSpan(i * target.Rows, target.Rows), target.Row(i));
            }
        }
    }

    /// <summary>The k for which a ready shape, raised to a power, is I + k 11'.</summary>
    internal double OnesWeight(int ratios, double power) =>
        Shape == CovarianceShape.Exchangeable ? (Math.Pow(ratios + 1, power) - 1) / ratios : 0;

    /// <summary>The diagonal of the shape in centred log-ratios.</summary>
    internal double[] CentredDiagonal(int categories)
    {
        int ratios = categories - 1;
        double ones = Shape == CovarianceShape.Exchangeable ? 1 : 0;
        double[] diagonal = new double[categories];
        double[] rowSums = new double[categories];
        for (int d = 0; d < ratios; d++)
        {
            diagonal[d] = ShapeMatrix is null ? 1 + ones : ShapeMatrix[(d * ratios) + d];
            rowSums[d] = ShapeMatrix is null
                ? 1 + (ones * ratios)
                : Elementwise.Sum(ShapeMatrix.AsSpan(d * ratios, ratios));
        }

        double mean = rowSums.Sum() / categories / categories;
        return [.. diagonal.Zip(rowSums, (own, sum) => own - (2 * sum / categories) + mean)];
    }

    internal double ShapeLogDeterminant(int ratios)
    {
        if (ShapeMatrix is null)
        {
            return Shape == CovarianceShape.Exchangeable ? Math.Log(ratios + 1) : 0;
        }

        var factor = new MatrixSpan(ShapeMatrix.ToArray(), ratios, ratios);
        Dense.TryCholesky(factor);
        return Dense.LogDeterminant(factor);
    }
}
