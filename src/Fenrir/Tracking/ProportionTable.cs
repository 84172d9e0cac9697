namespace Fenrir;

/// <summary>
/// The normal log-odds and centred log-ratio of each category, from which its estimate follows. Each row has room up to
/// a whole number of vectors. One thread's workspace.
/// </summary>
internal sealed class ProportionTable(ImmutableArray<string> categories)
{
    private const double Z95 = 1.959964;
    private const double LargestExponent = 700;

    private readonly Matrix rows = new(4, categories.Length);
    private readonly Matrix limits = new(2, categories.Length);

    /// <summary>The mean of each one's log-odds against all the others.</summary>
    public Span<double> Odds => rows.Padded.Row(0);

    public Span<double> OddsVariances => rows.Padded.Row(1);

    public Span<double> Clrs => rows.Padded.Row(2);

    public Span<double> ClrVariances => rows.Padded.Row(3);

    [MethodImpl(Jit.Hot)]
    public void Write(ReadOnlySpan<double> shares, Span<CategoryEstimate> target)
    {
        Span<double> lower = limits.Padded.Row(0),
            upper = limits.Padded.Row(1),
            odds = Odds,
            variances = OddsVariances;
        for (int d = 0; d < target.Length; d++)
        {
            double margin = Z95 * Math.Sqrt(double.MaxNative(0, variances[d]));
            lower[d] = double.MinNative(LargestExponent, margin - odds[d]);
            upper[d] = double.MinNative(LargestExponent, -margin - odds[d]);
        }

        // The logistic function is 1 / (1 + exp(−x)).
        lower[target.Length..].Clear();
        upper[target.Length..].Clear();
        Elementwise.Exp(0, limits.Flat, limits.Flat);
        Span<double> clrs = Clrs,
            clrVariances = ClrVariances;
        for (int d = 0; d < target.Length; d++)
        {
            double sd = Math.Sqrt(double.MaxNative(0, clrVariances[d]));
            target[d] = new(categories[d], shares[d], 1 / (1 + lower[d]), 1 / (1 + upper[d]), clrs[d], sd);
        }
    }
}
