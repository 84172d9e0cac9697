namespace Fenrir;

/// <summary>The running mean, covariance and lag-one correlation of a chain of a few numbers.</summary>
internal sealed class DrawMoments(int size)
{
    private readonly Matrix products = new(size, size);
    private readonly double[] sums = new double[size];
    private readonly double[] last = new double[size];
    private readonly double[] squaredJumps = new double[size];

    public int Count { get; private set; }

    public void Add(ReadOnlySpan<double> point)
    {
        Count++;
        for (int i = 0; i < size; i++)
        {
            double jump = Count > 1 ? point[i] - last[i] : 0;
            squaredJumps[i] += jump * jump;
            sums[i] += point[i];
            last[i] = point[i];
            Elementwise.AddScaled(products.Row(i), point[i], point);
        }
    }

    /// <summary>
    /// (1 + ρ) / (1 − ρ) for the largest lag-one correlation ρ: the draws it takes to forget a value.
    /// </summary>
    public double CorrelationTime()
    {
        double longest = 1;
        for (int i = 0; i < size; i++)
        {
            if (squaredJumps[i] > 0)
            {
                longest = Math.Max(longest, (4 * Scatter(i, i) / squaredJumps[i]) - 1);
            }
        }

        return longest;
    }

    public void Write(Span<double> mean, Matrix covariance)
    {
        for (int i = 0; i < size; i++)
        {
            mean[i] = sums[i] / Count;
            for (int j = 0; j < size; j++)
            {
                covariance[i, j] = Scatter(i, j) / (Count - 1);
            }
        }
    }

    private double Scatter(int i, int j) => products[i, j] - (sums[i] * sums[j] / Count);
}
