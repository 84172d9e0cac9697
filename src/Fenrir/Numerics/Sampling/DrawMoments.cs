namespace Fenrir;

/// <summary>The running mean and covariance of a chain of a few numbers.</summary>
internal sealed class DrawMoments(int size)
{
    private readonly Matrix products = new(size, size);
    private readonly double[] sums = new double[size];

    public int Count { get; private set; }

    public void Add(ReadOnlySpan<double> point)
    {
        Count++;
        for (int i = 0; i < size; i++)
        {
            sums[i] += point[i];
            Elementwise.AddScaled(products.Row(i), point[i], point);
        }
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
