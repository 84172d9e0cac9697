namespace Fenrir;

/// <summary>Σ as a tracker uses it. With the degrees of freedom of a t, the covariance is Ξ / (ν − P − 1).</summary>
internal sealed class TrackedCovariance(int ratios)
{
    private readonly Matrix factor = new(ratios, ratios);

    public Matrix Covariance { get; } = new(ratios, ratios);

    public Matrix Precision { get; } = new(ratios, ratios);

    /// <summary>R, with R'R = Σ.</summary>
    public MatrixSpan Root => factor.Span;

    public double LogDeterminant { get; private set; }

    /// <summary>ν − P + 1, above 2: the tails of a forecast.</summary>
    public double Freedom { get; private set; }

    public static TrackedCovariance Of(ReadOnlySpan<double> covariance, int ratios, double freedom)
    {
        var result = new TrackedCovariance(ratios);
        Matrix.Copy(new MatrixSpan(covariance.ToArray(), ratios, ratios), result.Covariance.Span);
        result.Refresh(freedom);
        return result;
    }

    public TrackedCovariance Copy()
    {
        var copy = new TrackedCovariance(ratios);
        copy.CopyFrom(this);
        return copy;
    }

    public void CopyFrom(TrackedCovariance other)
    {
        other.Covariance.Flat.CopyTo(Covariance.Flat);
        Refresh(other.Freedom);
    }

    /// <summary>
    /// Becomes an earlier Σ after one more sample, which adds its expected e e' / q to Ξ, and 1 to ν.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void Learn(TrackedCovariance before, ReadOnlySpan<double> error, Matrix errorVariance, double q)
    {
        double weight = 1 / (before.Freedom - 1);
        Elementwise.Scale(1 - weight, before.Covariance.Flat, Covariance.Flat);
        Elementwise.AddScaled(Covariance.Flat, weight / q, errorVariance.Flat);
        for (int i = 0; i < error.Length; i++)
        {
            Elementwise.AddScaled(Covariance.Row(i), weight / q * error[i], error);
        }

        Refresh(before.Freedom + 1);
    }

    private void Refresh(double freedom)
    {
        Covariance.Mirror();
        Covariance.Flat.CopyTo(factor.Flat);
        if (!Dense.TryCholesky(factor.Span))
        {
            throw Breakdown.At("the tracker's covariance");
        }

        Precision.SetInverse(factor.Span);
        LogDeterminant = Dense.LogDeterminant(factor.Span);
        Freedom = freedom;
    }
}
