namespace Fenrir;

/// <summary>
/// The gradient of a <see cref="CollapsedDensity"/> with its O(N P²) algebra in single precision, in two passes that
/// each finish with a category's row while it is in the first-level cache. The softmax and the filter are in double, so
/// depth costs no digits. One thread's workspace; nothing allocates.
/// </summary>
internal sealed class SingleForce(CollapsedDensity density)
{
    private readonly SingleScatter scatter = SingleScatter.For(density.Problem);
    private readonly StripedData data = density.Problem.Striped;
    private readonly AlignedBuffer work = new(density.Problem.Striped.Slots);
    private readonly AlignedBuffer oddsSums = new(density.Problem.Striped.Slots);

    /// <summary>n over the sum of the odds, which turns odds into expected counts.</summary>
    private readonly AlignedBuffer scales = new(density.Problem.Striped.Slots);
    private readonly AlignedBuffer pullSums = new(density.Problem.Striped.Slots);

    /// <summary>Both passes at once, given room in the shape of the position.</summary>
    public bool TryKickAt(ReadOnlySpan<double> logits, double time, Span<double> momentum, Span<double> odds)
    {
        Begin();
        for (int d = 0; d < density.Problem.Ratios; d++)
        {
            Read(d, logits, odds);
        }

        return TryKick(odds, time, momentum);
    }

    /// <summary>Starts on a new position.</summary>
    public void Begin() => oddsSums.Span.Fill(1);

    /// <summary>The first pass, for each log-ratio in order. It reads only that row and the reference's.</summary>
    /// <param name="ratio">The row.</param>
    /// <param name="logits">The whole position.</param>
    /// <param name="odds">Room in the shape of the position, which <see cref="TryKick"/> reads.</param>
    [MethodImpl(Jit.Hot)]
    public void Read(int ratio, ReadOnlySpan<double> logits, Span<double> odds)
    {
        int slots = data.Slots;
        ReadOnlySpan<double> row = logits.Slice(ratio * slots, slots);
        ReadOnlySpan<double> reference = logits[^slots..];
        SoftmaxRows.Exponentiate(row, reference, odds.Slice(ratio * slots, slots), oddsSums.Span);
        if (density.Whitener.Mean is { } mean)
        {
            Elementwise.Combine(-1, mean.Row(ratio), row, work.Span);
            row = work.Span;
        }

        density.Whitener.Map.Forward(row, reference, work.Span);
        scatter.SetErrors(ratio, work.Span);
    }

    /// <summary>The second pass: momentum += time × the gradient.</summary>
    /// <returns>False, with the momentum untouched, at a position that needs double precision.</returns>
    [MethodImpl(Jit.Hot)]
    public bool TryKick(ReadOnlySpan<double> odds, double time, Span<double> momentum)
    {
        if (!SoftmaxRows.AreInRange(oddsSums.Span) || !scatter.TrySolve(density.Scale))
        {
            return false;
        }

        int slots = data.Slots;
        int ratios = density.Problem.Ratios;
        double freedom = density.Problem.PosteriorDegreesOfFreedom;
        Span<double> pull = work.Span;
        Span<double> scale = scales.Span;
        Span<double> pulls = pullSums.Span;
        Elementwise.Reciprocal(1, oddsSums.Span, scale);
        Elementwise.Multiply(1, data.Totals.Flat, scale, scale);
        pulls.Clear();
        for (int d = 0; d < ratios; d++)
        {
            scatter.GetSolved(d, pull);
            density.Whitener.Map.Backward(pull);
            Span<double> own = momentum.Slice(d * slots, slots);
            SoftmaxRows.Kick(own, time, data.Counts.Row(d), odds.Slice(d * slots, slots), scale, -freedom, pull, pulls);
        }

        // The reference has odds of 1, and the prior pulls it against all the others.
        Elementwise.Combine(-1, scale, data.Counts.Row(ratios), pull);
        Elementwise.AddScaled(pull, freedom, pulls);
        Elementwise.AddScaled(momentum[^slots..], time, pull);
        density.CountGradient();
        return true;
    }
}
