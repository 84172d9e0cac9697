namespace Fenrir;

/// <summary>
/// L with L'L = A⁻¹, for one set of gains. It is the filter, followed by a correction for any shared states that the
/// filter leaves out. Rows are striped.
/// </summary>
internal sealed class WhiteningMap
{
    private readonly StripedFilter filter;
    private readonly AlignedBuffer gains;

    public WhiteningMap(StripedFilter filter, SharedPrior? sharedPrior)
    {
        this.filter = filter;
        gains = new AlignedBuffer(filter.GainsLength);
        Shared = sharedPrior is null ? null : new SharedCorrection(sharedPrior, this);
    }

    /// <summary>ln |A|. NaN if the arithmetic has broken down.</summary>
    public double LogDeterminant { get; private set; }

    public SharedCorrection? Shared { get; }

    /// <summary>Takes the gains of a filter that has just run, and its Σ ln q.</summary>
    public void Load(FilterGains source, double filterLogDeterminant)
    {
        filter.LoadGains(source.Gains, source.ForecastVariances, gains.Span);
        LogDeterminant = filterLogDeterminant + (Shared?.Load(source) ?? 0);
    }

    /// <summary>
    /// errors = L (values − reference). The reference may be empty, and the errors may be the values.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public void Forward(ReadOnlySpan<double> values, ReadOnlySpan<double> reference, Span<double> errors)
    {
        FilterForward(values, reference, errors);
        Shared?.Forward(errors);
    }

    /// <summary>row ← L' row.</summary>
    [MethodImpl(Jit.Inline)]
    public void Backward(Span<double> row)
    {
        Shared?.Backward(row);
        FilterBackward(row);
    }

    /// <summary>Writes A⁻¹x and returns x'A⁻¹x. The quotient may be x itself.</summary>
    [MethodImpl(Jit.Inline)]
    public double Divide(ReadOnlySpan<double> x, Span<double> quotient)
    {
        FilterForward(x, default, quotient);
        double squares = Elementwise.Dot(quotient, quotient);
        double explained = Shared?.Remove(quotient) ?? 0;
        FilterBackward(quotient);
        return squares - explained;
    }

    /// <summary>row ← A⁻¹ row.</summary>
    [MethodImpl(Jit.Inline)]
    public void Divide(Span<double> row)
    {
        FilterForward(row, default, row);
        Shared?.Remove(row);
        FilterBackward(row);
    }

    /// <summary><see cref="Forward"/> without the correction.</summary>
    [MethodImpl(Jit.Inline)]
    public void FilterForward(ReadOnlySpan<double> values, ReadOnlySpan<double> reference, Span<double> errors) =>
        filter.Forward(gains.Span, values, reference, errors);

    /// <summary><see cref="Backward"/> without the correction.</summary>
    [MethodImpl(Jit.Inline)]
    public void FilterBackward(Span<double> row) => filter.Backward(gains.Span, row);
}
