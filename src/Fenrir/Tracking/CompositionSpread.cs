namespace Fenrir;

/// <summary>Describes a composition whose log-ratios are N(signal, scale × Σ), category by category. One thread's workspace.</summary>
internal sealed class CompositionSpread(ImmutableArray<string> categories)
{
    private const double Z95 = 1.959964;

    private readonly double[] logits = new double[categories.Length];
    private readonly double[] shares = new double[categories.Length];
    private readonly double[] others = new double[categories.Length];
    private readonly double[] againstShares = new double[categories.Length];
    private readonly double[] againstMean = new double[categories.Length];

    [MethodImpl(Jit.Hot)]
    public void Describe(ReadOnlySpan<double> signal, double scale, Matrix sigma, Span<CategoryEstimate> target)
    {
        int count = logits.Length;
        signal.CopyTo(logits);
        double logSum = Composition.Normalise(logits, shares);
        double centre = Elementwise.Sum(logits) / count;
        others.AsSpan().Fill(1.0 / count);
        double meanVariance = Project(sigma, others, againstMean);
        double shareVariance = Project(sigma, shares, againstShares);
        for (int d = 0; d < count; d++)
        {
            // To first order, the logit of a share is the category against the share-weighted mean of the others.
            double own = d < sigma.Rows ? sigma[d, d] : 0;
            double odds;
            double variance;
            if (shares[d] < 0.999)
            {
                odds = logits[d] - logSum - Math.Log(1 - shares[d]);
                variance = (own - (2 * againstShares[d]) + shareVariance) / ((1 - shares[d]) * (1 - shares[d]));
            }
            else
            {
                (odds, variance) = Dominant(d, own, sigma);
            }

            double margin = Z95 * Math.Sqrt(Math.Max(0, scale * variance));
            double clrVariance = own - (2 * againstMean[d]) + meanVariance;
            target[d] = new CategoryEstimate(
                categories[d],
                shares[d],
                Logistic(odds - margin),
                Logistic(odds + margin),
                logits[d] - centre,
                Math.Sqrt(Math.Max(0, scale * clrVariance))
            );
        }
    }

    private static double Logistic(double x) => 1 / (1 + Math.Exp(-x));

    /// <summary>Writes Σ w, with 0 for the reference, and returns w'Σ w.</summary>
    private static double Project(Matrix sigma, Span<double> weights, Span<double> product)
    {
        Dense.Multiply(new MatrixSpan(weights, 1, sigma.Rows), sigma.Span, new MatrixSpan(product, 1, sigma.Rows));
        product[^1] = 0;
        return Elementwise.Dot(weights, product);
    }

    /// <summary>The same for a share so near 1 that 1 − π has lost its digits.</summary>
    private (double Odds, double Variance) Dominant(int d, double own, Matrix sigma)
    {
        logits.CopyTo(others, 0);
        others[d] = double.MinValue;
        double odds = logits[d] - Composition.Normalise(others, others);
        double variance = own;
        for (int i = 0; i < sigma.Rows; i++)
        {
            variance += (others[i] - (i == d ? 2 : 0)) * Elementwise.Dot(sigma.Row(i), others.AsSpan(0, sigma.Rows));
        }

        return (odds, variance);
    }
}
