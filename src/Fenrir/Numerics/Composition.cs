namespace Fenrir;

/// <summary>Arithmetic on a single composition.</summary>
internal static class Composition
{
    /// <summary>Writes softmax(logits) and returns their log-sum-exp. The shares may be the logits.</summary>
    [MethodImpl(Jit.Hot)]
    public static double Normalise(ReadOnlySpan<double> logits, Span<double> shares)
    {
        double largest = logits[0];
        foreach (double logit in logits)
        {
            largest = double.MaxNative(largest, logit);
        }

        Elementwise.Exp(-largest, logits, shares);
        double sum = Elementwise.Sum(shares);
        Elementwise.Scale(1 / sum, shares, shares);
        return largest + Math.Log(sum);
    }
}
