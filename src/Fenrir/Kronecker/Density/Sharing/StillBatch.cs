namespace Fenrir;

/// <summary>
/// A <see cref="SharedCorrection"/> with no paths, for many rows at once, in two products where T and T' would take
/// four. With Y = U'⁻¹X̃ as K striped rows, the residuals are R = T'T Ẽ = Ẽ − (Ẽ Y')Y. Then E E' = R R' + V V' for
/// V = (Ẽ Y') U'⁻¹Γ', which are the fitted coefficients in units of their prior. Ẽ, E and X̃ are the transposes of
/// those in the docs. Nothing allocates.
/// </summary>
internal sealed class StillBatch(int columns, int slots, int rows)
{
    private readonly Matrix y = new(columns, slots);
    private readonly Matrix yColumns = new(slots, columns);
    private readonly Matrix toPriorUnits = new(columns, columns);
    private readonly Matrix projections = new(rows, columns);
    private readonly Matrix coefficients = new(rows, columns);

    public void Load(Matrix filteredColumns, Matrix factor, Matrix priorRoot)
    {
        filteredColumns.Flat.CopyTo(y.Flat);
        Dense.SolveUpperTransposed(factor.Span, y.Span);
        Matrix.Transpose(y.Span, yColumns.Span);
        Matrix.Transpose(priorRoot.Span, toPriorUnits.Span);
        Dense.SolveUpperTransposed(factor.Span, toPriorUnits.Span);
    }

    /// <summary>Takes Ẽ to R, and returns V.</summary>
    public Matrix Regress(Matrix errors)
    {
        // The padding is 0, and whole vectors are quicker than masked ones.
        Dense.Multiply(errors.Span, yColumns.Padded, projections.Padded);
        Dense.Multiply(projections.Span, y.Span, errors.Span, -1, add: true);
        Dense.Multiply(projections.Span, toPriorUnits.Span, coefficients.Span);
        return coefficients;
    }
}
