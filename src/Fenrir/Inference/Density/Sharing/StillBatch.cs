namespace Fenrir;

/// <summary>
/// A <see cref="SharedCorrection"/> with no paths, for many rows at once: T = I − Z'Y, with Y = U'⁻¹X̃ and
/// Z = (U + Γ)'⁻¹X̃ as K striped rows each. Nothing allocates.
/// </summary>
internal sealed class StillBatch(int columns, int slots, int rows)
{
    private readonly Matrix sum = new(columns, columns);
    private readonly Matrix y = new(columns, slots);
    private readonly Matrix z = new(columns, slots);
    private readonly Matrix yColumns = new(slots, columns);
    private readonly Matrix zColumns = new(slots, columns);
    private readonly Matrix coefficients = new(rows, columns);

    public void Load(Matrix filteredColumns, Matrix factor, Matrix priorRoot)
    {
        Elementwise.Combine(1, factor.Flat, priorRoot.Flat, sum.Flat);
        Solve(factor, y, yColumns);
        Solve(sum, z, zColumns);

        void Solve(Matrix triangle, Matrix solved, Matrix transposed)
        {
            filteredColumns.Flat.CopyTo(solved.Flat);
            Dense.SolveUpperTransposed(triangle.Span, solved.Span);
            Matrix.Transpose(solved.Span, transposed.Span);
        }
    }

    /// <summary>Each row ← T row.</summary>
    public void Forward(Matrix errors) => Subtract(errors, yColumns, z);

    /// <summary>Each row ← T' row.</summary>
    public void Backward(Matrix pulls) => Subtract(pulls, zColumns, y);

    private void Subtract(Matrix target, Matrix onto, Matrix along)
    {
        // The padding is 0, and whole vectors are quicker than masked ones.
        Dense.Multiply(target.Span, onto.Padded, coefficients.Padded);
        Dense.Multiply(coefficients.Span, along.Span, target.Span, -1, add: true);
    }
}
