namespace Fenrir;

/// <summary>
/// The sums of products of one variance group's whole shocks: each category's own, plus what its loadings take of the
/// factors'. With the offset's and the factors' parts integrated out, they are all that the group says of its variances
/// and of the loadings.
/// </summary>
internal sealed class ShockScatter
{
    private readonly Matrix scatter;
    private readonly Matrix weights;
    private readonly Matrix regression;
    private readonly Matrix predicted;
    private readonly Matrix root;
    private readonly Matrix doubt;
    private readonly Matrix squares;
    private readonly double[] products;
    private readonly int size;
    private double ownSquares;

    public ShockScatter(VarianceGroup group, int categories, int factors, int count)
    {
        Group = group;
        size = 1 + (group.FactorPrior is null ? 0 : factors);
        Shocks = new(categories, PackSteps.Padded(count) + PackSteps.MostLanes);
        Count = count;
        scatter = new(categories, categories);
        weights = new(size, categories);
        regression = new(size, categories);
        predicted = new(size, categories);
        root = new(size, size);
        doubt = new(size, size);
        squares = new(size, size);
        products = new double[size];
    }

    public VarianceGroup Group { get; }

    /// <summary>The number of shocks of each category.</summary>
    public int Count { get; }

    /// <summary>A row for each category, which the caller fills.</summary>
    public Matrix Shocks { get; }

    public void Sum()
    {
        scatter.Flat.Clear();
        Dense.AddRowGram(Shocks.Span.Block(0, 0, Shocks.Rows, Count), scatter.Span);
        scatter.Mirror();
    }

    /// <summary>
    /// Finds what all categories but one say of the common parts: the covariance C that is left, and the regression B
    /// that gives their mean. With loadings j, that one's shocks are then N(j′B y, its own variance + j′C j).
    /// </summary>
    /// <param name="category">The one that is left out.</param>
    /// <param name="loadings">A row of ones, and then a row for each factor.</param>
    /// <param name="variances">Each category's own.</param>
    /// <param name="factorVariance">That of the factors.</param>
    [MethodImpl(Jit.Hot)]
    public void LeaveOut(int category, Matrix loadings, ReadOnlySpan<double> variances, double factorVariance)
    {
        Elementwise.Reciprocal(1, variances, weights.Row(0));
        weights[0, category] = 0;
        for (int i = 0; i < size; i++)
        {
            Elementwise.Multiply(1, weights.Row(0), loadings.Row(i), weights.Row(i));
            for (int j = 0; j <= i; j++)
            {
                root[j, i] =
                    Elementwise.Dot(weights.Row(j), loadings.Row(i)) + (i == j && i > 0 ? 1 / factorVariance : 0);
            }
        }

        if (!Dense.TryCholesky(root.Span))
        {
            throw Breakdown.At("a move of the variances");
        }

        doubt.SetInverse(root.Span);
        Dense.Multiply(doubt.Span, weights.Span, regression.Span);
        Dense.Multiply(regression.Span, scatter.Span, predicted.Span);
        for (int i = 0; i < size; i++)
        {
            products[i] = predicted[i, category];
            for (int j = 0; j <= i; j++)
            {
                squares[i, j] = squares[j, i] = Elementwise.Dot(predicted.Row(i), regression.Row(j));
            }
        }

        ownSquares = scatter[category, category];
    }

    /// <summary>How the others predict the shocks of that category, if it has these loadings after a 1.</summary>
    /// <returns>The variance that the common parts add to its own, and the sum of its squared errors.</returns>
    [MethodImpl(Jit.Hot)]
    public (double Variance, double Squares) Predict(ReadOnlySpan<double> loadings)
    {
        (double variance, double sum) = (0, ownSquares);
        for (int i = 0; i < size; i++)
        {
            Span<double> ofDoubt = doubt.Row(i),
                ofSquares = squares.Row(i);
            (double first, double second) = (0, -2 * products[i]);
            for (int j = 0; j < ofDoubt.Length; j++)
            {
                first += ofDoubt[j] * loadings[j];
                second += ofSquares[j] * loadings[j];
            }

            variance += first * loadings[i];
            sum += second * loadings[i];
        }

        return (variance, sum);
    }

    [MethodImpl(Jit.Hot)]
    public double LogDensity(double variance, double squaredErrors) =>
        -0.5 * ((Count * Math.Log(variance)) + (squaredErrors / variance));
}
