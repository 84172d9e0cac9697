namespace Fenrir;

/// <summary>
/// Each category's log-odds against all the others, and its variance to first order, in which the others count as
/// their share-weighted mean. One thread's workspace.
/// </summary>
internal sealed class LogOdds(int categories)
{
    /// <summary>Above this share, 1 − π has lost digits.</summary>
    private const double Dominant = 0.999;

    private readonly double[] logits = new double[categories];
    private readonly double[] shares = new double[categories];
    private readonly double[] sharesOfOthers = new double[categories];
    private readonly double[] sigmaTimesShares = new double[categories];
    private readonly double[] means = new double[categories];
    private readonly double[] unitVariances = new double[categories];
    private readonly double[] unitSpreads = new double[categories];
    private readonly double[] slackVariances = new double[categories];

    /// <summary>The log-ratios, with 0 for the reference.</summary>
    public ReadOnlySpan<double> Logits => logits;

    public ReadOnlySpan<double> Shares => shares;

    public ReadOnlySpan<double> Means => means;

    /// <summary>The variances that Σ gives.</summary>
    public ReadOnlySpan<double> UnitVariances => unitVariances;

    /// <summary>The share-weighted variance that Σ gives the others about their mean.</summary>
    public ReadOnlySpan<double> UnitSpreads => unitSpreads;

    /// <summary>The variances that the slack of all the categories gives.</summary>
    public ReadOnlySpan<double> SlackVariances => slackVariances;

    /// <summary>1 − π, to full precision.</summary>
    [MethodImpl(Jit.Inline)]
    public static double ShareOfOthers(ReadOnlySpan<double> shares, int d) =>
        shares[d] < Dominant ? 1 - shares[d] : Elementwise.Sum(shares[..d]) + Elementwise.Sum(shares[(d + 1)..]);

    /// <summary>Writes Σ w, with 0 for the reference, and returns w'Σ w.</summary>
    public static double Project(Matrix sigma, Span<double> weights, Span<double> product)
    {
        Dense.Multiply(new MatrixSpan(weights, 1, sigma.Rows), sigma.Span, new MatrixSpan(product, 1, sigma.Rows));
        product[^1] = 0;
        return Elementwise.Dot(weights, product);
    }

    [MethodImpl(Jit.Hot)]
    public void Set(ReadOnlySpan<double> signal, Matrix sigma, ReadOnlySpan<double> slack)
    {
        signal.CopyTo(logits);
        double logSum = Composition.Normalise(logits, shares);
        double varianceOfMean = Project(sigma, shares, sigmaTimesShares);
        double spreadOfAll = MeanVariance(shares, sigma) - varianceOfMean;
        double slackOfMean = SlackOf(shares, slack);
        int dominant = -1;
        for (int d = 0; d < shares.Length; d++)
        {
            if (shares[d] >= Dominant)
            {
                dominant = d;
                continue;
            }

            double others = 1 - shares[d];
            double own = d < sigma.Rows ? sigma[d, d] : 0;
            means[d] = logits[d] - logSum - Math.Log(others);
            unitVariances[d] = Math.Max(0, own - (2 * sigmaTimesShares[d]) + varianceOfMean) / (others * others);
            unitSpreads[d] = Math.Max(0, (spreadOfAll / others) - (shares[d] * unitVariances[d]));
            slackVariances[d] = Math.Max(0, (slack[d] * (1 - (2 * shares[d]))) + slackOfMean) / (others * others);
        }

        if (dominant >= 0)
        {
            SetDominant(dominant, sigma, slack);
        }
    }

    private static double MeanVariance(ReadOnlySpan<double> weights, Matrix sigma)
    {
        double sum = 0;
        for (int i = 0; i < sigma.Rows; i++)
        {
            sum += weights[i] * sigma[i, i];
        }

        return sum;
    }

    private static double SlackOf(ReadOnlySpan<double> weights, ReadOnlySpan<double> slack)
    {
        double sum = 0;
        for (int d = 0; d < weights.Length; d++)
        {
            sum += weights[d] * weights[d] * slack[d];
        }

        return sum;
    }

    /// <summary>The same without 1 − π, from the composition of the others alone.</summary>
    private void SetDominant(int d, Matrix sigma, ReadOnlySpan<double> slack)
    {
        logits.CopyTo(sharesOfOthers, 0);
        sharesOfOthers[d] = double.MinValue;
        means[d] = logits[d] - Composition.Normalise(sharesOfOthers, sharesOfOthers);
        double varianceOfOthers = Project(sigma, sharesOfOthers, sigmaTimesShares);
        double own = d < sigma.Rows ? sigma[d, d] : 0;
        unitVariances[d] = Math.Max(0, own - (2 * sigmaTimesShares[d]) + varianceOfOthers);
        unitSpreads[d] = Math.Max(0, MeanVariance(sharesOfOthers, sigma) - varianceOfOthers);
        slackVariances[d] = slack[d] + SlackOf(sharesOfOthers, slack);
    }
}
