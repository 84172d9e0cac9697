namespace Fenrir;

/// <summary>
/// An orthonormal basis for a path over the samples, with the directions of largest prior variance first. Those are the
/// levels and slow drifts, which even a rare category's counts pin.
/// </summary>
/// <param name="Rows">A striped row for each direction.</param>
/// <param name="Held">How many of them stand out from the rest, and are to be held.</param>
internal sealed record TimeFrame(Matrix Rows, int Held)
{
    /// <summary>A direction stands out if it has this many times the median variance.</summary>
    private const double SmoothVariance = 3;

    /// <summary>More than this share of them would pin s by themselves.</summary>
    private const double MostSmoothShare = 0.25;

    /// <summary>The eigenvectors of A, for the parameters that are set in a density.</summary>
    public static TimeFrame Of(CollapsedDensity density)
    {
        StripedData data = density.Problem.Striped;
        int[] slotOf = data.SlotOf;
        int samples = slotOf.Length;
        var precision = new Matrix(samples, samples);
        Span<double> pull = new double[data.Slots];
        for (int t = 0; t < samples; t++)
        {
            pull.Clear();
            pull[slotOf[t]] = 1;
            density.Whitener.Pull(pull, pull);
            for (int other = 0; other < samples; other++)
            {
                precision[t, other] = pull[slotOf[other]];
            }
        }

        var spectrum = Spectrum.Of(precision);
        var rows = new Matrix(samples, data.Slots);
        for (int j = 0; j < samples; j++)
        {
            for (int t = 0; t < samples; t++)
            {
                rows[j, slotOf[t]] = spectrum.Vectors[j, t];
            }
        }

        double median = spectrum.Values[samples / 2];
        int smooth = spectrum.Values.Count(value => value * SmoothVariance < median);
        return new TimeFrame(rows, Math.Min(smooth, (int)(MostSmoothShare * samples)));
    }
}
