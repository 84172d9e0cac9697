namespace Fenrir;

/// <summary>
/// Takes categories that a sample did not ask about out of its likelihood. Their logits are lowered until they have no
/// share, which leaves the multinomial of the others.
/// </summary>
internal static class Unasked
{
    /// <summary>Far past any real gap between logits, and small enough to leave the others twelve digits.</summary>
    public const double Offset = -250;

    /// <summary>Lowers some categories among log-ratios against the last, which may itself be one of them.</summary>
    public static void Hide(ReadOnlySpan<int> categories, Span<double> logRatios)
    {
        foreach (int category in categories)
        {
            if (category < logRatios.Length)
            {
                logRatios[category] += Offset;
            }
            else
            {
                Elementwise.Shift(-Offset, logRatios, logRatios);
            }
        }
    }
}
