namespace Fenrir;

/// <summary>
/// Takes errors that are white under the series' own filter to errors that are white under A = A_own + X C_B X':
/// docs/mathematics.md, "Shared states". With X̃ the filtered columns and U'U = C_B⁻¹ + X̃'X̃, the map is
/// T = I − X̃ (U + Γ)⁻¹U'⁻¹ X̃', and T'T = I − X̃ (U'U)⁻¹X̃'. Nothing allocates.
/// </summary>
internal sealed class SharedCorrection(SharedPrior prior, WhiteningMap own)
{
    private readonly PathColumns paths = prior.PathColumns;

    /// <summary>X̃ for the still columns. That of the paths is never formed.</summary>
    private readonly Matrix stills = prior.StillColumns.Copy();

    /// <summary>U.</summary>
    private readonly Matrix factor = prior.PrecisionRoot.Copy();
    private readonly double[] coefficients = new double[prior.PrecisionRoot.Rows];

    private StillBatch? batch;
    private bool batchIsLoaded;

    /// <summary>Factors anew for a filter that has just run, and returns what it adds to ln |A|.</summary>
    [MethodImpl(Jit.Hot)]
    public double Load(FilterGains gains)
    {
        int first = paths.Count;
        batchIsLoaded = false;
        factor.Flat.Clear();
        if (first > 0)
        {
            prior.Information.Write(gains, factor);
        }

        for (int i = 0; i < stills.Rows; i++)
        {
            own.FilterForward(prior.StillColumns.Row(i), default, stills.Row(i));
            ProjectOnPaths(stills.Row(i));
            for (int column = 0; column < first; column++)
            {
                factor[column, first + i] = coefficients[column];
            }
        }

        if (stills.Rows > 0)
        {
            Dense.AddRowGram(stills.Span, factor.Span.Block(first, first, stills.Rows, stills.Rows));
        }

        Elementwise.AddScaled(factor.Flat, 1, prior.Precision.Flat);
        if (Dense.TryCholesky(factor.Span))
        {
            return Dense.LogDeterminant(factor.Span) + prior.LogDeterminant;
        }

        factor.Flat.Fill(double.NaN);
        return double.NaN;
    }

    /// <summary>errors ← T errors.</summary>
    [MethodImpl(Jit.Hot)]
    public void Forward(Span<double> errors)
    {
        Project(errors);
        Triangle.SolveTransposed(factor, null, coefficients);
        Triangle.Solve(factor, prior.PrecisionRoot, coefficients);
        Subtract(errors);
    }

    /// <summary>row ← T' row.</summary>
    [MethodImpl(Jit.Hot)]
    public void Backward(Span<double> row)
    {
        Project(row);
        Triangle.SolveTransposed(factor, prior.PrecisionRoot, coefficients);
        Triangle.Solve(factor, null, coefficients);
        Subtract(row);
    }

    /// <summary>
    /// Where there are no paths: takes each row to T'T row, and returns the rest of E E' as a Gram matrix's root. The
    /// number of rows must never change.
    /// </summary>
    public Matrix Regress(Matrix errors)
    {
        if (!batchIsLoaded)
        {
            batch ??= new StillBatch(stills.Rows, stills.Columns, errors.Rows);
            batch.Load(stills, factor, prior.PrecisionRoot);
            batchIsLoaded = true;
        }

        return batch!.Regress(errors);
    }

    /// <summary>errors ← T'T errors. Returns how much less |T errors|² is than |errors|².</summary>
    [MethodImpl(Jit.Hot)]
    public double Remove(Span<double> errors)
    {
        Project(errors);
        Triangle.SolveTransposed(factor, null, coefficients);
        double explained = Elementwise.Dot(coefficients, coefficients);
        Triangle.Solve(factor, null, coefficients);
        Subtract(errors);
        return explained;
    }

    /// <summary>coefficients = X̃' errors.</summary>
    [MethodImpl(Jit.Inline)]
    private void Project(ReadOnlySpan<double> errors)
    {
        ProjectOnPaths(errors);
        for (int i = 0; i < stills.Rows; i++)
        {
            coefficients[paths.Count + i] = Elementwise.Dot(stills.Row(i), errors);
        }
    }

    [MethodImpl(Jit.Inline)]
    private void ProjectOnPaths(ReadOnlySpan<double> errors)
    {
        if (paths.Count > 0)
        {
            errors.CopyTo(paths.Row);
            own.FilterBackward(paths.Row);
            paths.Gather(paths.Row, coefficients.AsSpan(0, paths.Count));
        }
    }

    /// <summary>errors −= X̃ coefficients.</summary>
    [MethodImpl(Jit.Inline)]
    private void Subtract(Span<double> errors)
    {
        if (paths.Count > 0)
        {
            paths.Spread(coefficients, paths.Row);
            own.FilterForward(paths.Row, default, paths.Row);
            Elementwise.AddScaled(errors, -1, paths.Row);
        }

        for (int i = 0; i < stills.Rows; i++)
        {
            Elementwise.AddScaled(errors, -coefficients[paths.Count + i], stills.Row(i));
        }
    }
}
