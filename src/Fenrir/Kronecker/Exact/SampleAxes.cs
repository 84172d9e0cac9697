namespace Fenrir;

/// <summary>
/// Given a covariance U between the samples' errors, a wide table's categories are independent. This draws U given η,
/// regresses the other errors on the held ones, and gives the principal axes of what is left: docs/mathematics.md,
/// "Stretch of the spectrum". One thread's workspace; nothing allocates.
/// </summary>
internal sealed class SampleAxes
{
    private readonly ChainState chain;
    private readonly TimeFrame frame;
    private readonly int samples;
    private readonly int held;

    /// <summary>
    /// With an exchangeable Ξ all D logits are independent about a centre. Otherwise the P ratios are.
    /// </summary>
    private readonly bool hasCentre;

    /// <summary>An upper root of A, in the frame.</summary>
    private readonly Matrix timeRoot;
    private readonly Matrix paths;
    private readonly Matrix errors;

    /// <summary>An upper root of U.</summary>
    private readonly Matrix covarianceRoot;

    /// <summary>A row v_j for each axis.</summary>
    private readonly Matrix vectors;

    /// <summary>A column for each axis, whose product with a category's errors is its z.</summary>
    private readonly Matrix projections;

    // Room for a square matrix, a row for each direction of the frame, a column for each, and one vector.
    private readonly Matrix square;
    private readonly Matrix rows;
    private readonly Matrix columns;
    private readonly AlignedBuffer vector;

    public SampleAxes(ChainState chain, TimeFrame frame)
    {
        this.chain = chain;
        this.frame = frame;
        Problem problem = chain.Problem;
        samples = problem.Samples;
        held = frame.Held;
        hasCentre = problem.Space.Model.Covariance.Shape == CovarianceShape.Exchangeable;
        int slots = problem.Striped.Slots;
        int independent = hasCentre ? problem.Categories : problem.Ratios;
        timeRoot = new Matrix(samples, samples);
        paths = new Matrix(independent, slots);
        errors = new Matrix(independent, samples);
        covarianceRoot = new Matrix(samples, samples);
        vectors = new Matrix(Count, Count);
        projections = new Matrix(samples, Count);
        square = new Matrix(samples, samples);
        rows = new Matrix(samples, slots);
        columns = new Matrix(slots, samples);
        vector = new AlignedBuffer(slots);
        Variances = new double[Count];
        TraceWeights = new double[Count];
        Coordinates = new Matrix(independent, Count);
        Directions = new Matrix(Count, slots);
    }

    /// <summary>M, the number of axes.</summary>
    public int Count => samples - held;

    /// <summary>λ, the variance along each axis, in ascending order.</summary>
    public double[] Variances { get; }

    /// <summary>tr U⁻¹ is <see cref="HeldTrace"/> plus the sum of these over λ.</summary>
    public double[] TraceWeights { get; }

    public double HeldTrace { get; private set; }

    /// <summary>z, with a row for each independent category and a column for each axis.</summary>
    public Matrix Coordinates { get; }

    /// <summary>A striped row b_j for each axis: what a unit of z adds to a category's logits.</summary>
    public Matrix Directions { get; }

    /// <returns>False if the arithmetic breaks down.</returns>
    public bool TryDraw(ref RandomSource random)
    {
        if (!TryFactorTime())
        {
            return false;
        }

        GatherPaths();
        WriteErrors();
        if (!TryDrawCovariance(ref random))
        {
            return false;
        }

        FindAxes();
        WriteProjections();
        WriteTrace();
        Dense.Multiply(errors.Span, projections.Span, Coordinates.Span);
        if (hasCentre)
        {
            DrawCentre(ref random);
        }

        WriteDirections();
        return true;
    }

    /// <summary>
    /// The filter gives only A⁻¹. It takes an upper root of A to make the held errors depend on the held directions
    /// alone.
    /// </summary>
    private bool TryFactorTime()
    {
        for (int j = 0; j < samples; j++)
        {
            chain.Density.Whitener.Pull(frame.Rows.Row(j), rows.Row(j));
        }

        MatrixSpan precision = square.Span;
        Matrix.Transpose(rows.Span, columns.Span);
        Dense.Multiply(frame.Rows.Span, columns.Span, precision);
        if (!Dense.TryCholesky(precision))
        {
            return false;
        }

        timeRoot.SetInverse(precision);
        return Dense.TryCholesky(timeRoot.Span);
    }

    /// <summary>The logits less their prior mean, measured from their own mean or from the reference.</summary>
    private void GatherPaths()
    {
        Matrix.Copy(chain.Logits.RowRange(0, paths.Rows), paths.Span);
        if (chain.Density.Whitener.Mean is { } mean)
        {
            // The mean has no row for the reference, where it is 0.
            Elementwise.AddScaled(paths.Flat[..mean.Flat.Length], -1, mean.Flat);
        }

        if (hasCentre)
        {
            paths.SumRows(vector.Span);
            paths.AddToRows(-1.0 / paths.Rows, vector.Span);
        }
        else
        {
            paths.AddToRows(-1, chain.Logits.Row(paths.Rows));
        }
    }

    private void WriteErrors()
    {
        MatrixSpan whitening = rows.Span;
        Matrix.Copy(frame.Rows.Span, whitening);
        Dense.SolveUpperTransposed(timeRoot.Span, whitening);
        Matrix.Transpose(whitening, columns.Span);
        Dense.Multiply(paths.Span, columns.Span, errors.Span);
    }

    private bool TryDrawCovariance(ref RandomSource random)
    {
        covarianceRoot.SetIdentity(chain.Density.Scale);
        Dense.AddColumnGram(errors.Span, covarianceRoot.Span);
        if (!Dense.TryCholesky(covarianceRoot.Span))
        {
            return false;
        }

        double freedom = chain.Problem.PosteriorDegreesOfFreedom;
        Variates.InverseWishartRoot(ref random, freedom, covarianceRoot.Span, square.Span);
        return true;
    }

    /// <summary>The last block of U's root is a root of the covariance that the held errors leave.</summary>
    private void FindAxes()
    {
        Matrix.Copy(covarianceRoot.Span.Block(held, held, Count, Count), vectors.Span);
        JacobiRotations.Orthogonalise(vectors, Count, Variances, vector.Span[..Count]);
        for (int j = 0; j < Count; j++)
        {
            Elementwise.Scale(1 / Math.Sqrt(Variances[j]), vectors.Row(j), vectors.Row(j));
        }
    }

    /// <summary>Each is the column (−B v_j; v_j), where B is the regression on the held errors.</summary>
    private void WriteProjections()
    {
        MatrixSpan ofFree = projections.RowRange(held, Count);
        Matrix.Transpose(vectors.Span, ofFree);
        if (held > 0)
        {
            MatrixSpan ofHeld = projections.RowRange(0, held);
            Dense.Multiply(covarianceRoot.Span.Block(0, held, held, Count), ofFree, ofHeld, -1);
            Dense.SolveUpper(covarianceRoot.Span.Block(0, 0, held, held), ofHeld);
        }
    }

    private void WriteTrace()
    {
        Array.Clear(TraceWeights);
        for (int i = 0; i < samples; i++)
        {
            Elementwise.AddProduct(TraceWeights, 1, projections.Row(i), projections.Row(i));
        }

        HeldTrace = 0;
        if (held > 0)
        {
            square.SetIdentity();
            MatrixSpan inverseRoot = square.Span.Block(0, 0, held, held);
            Dense.SolveUpper(covarianceRoot.Span.Block(0, 0, held, held), inverseRoot);
            for (int i = 0; i < held; i++)
            {
                HeldTrace += Elementwise.Dot(inverseRoot.Row(i), inverseRoot.Row(i));
            }
        }
    }

    /// <summary>The paths were measured from their own mean, and the centre is N(that mean, U / D).</summary>
    private void DrawCentre(ref RandomSource random)
    {
        Span<double> offset = vector.Span[..Count];
        Variates.Normal(ref random, offset);
        Elementwise.MultiplyByRoot(offset, Variances);
        Coordinates.AddToRows(1 / Math.Sqrt(Coordinates.Rows), offset);
    }

    /// <summary>An axis changes no held error, so only the later rows of A's root take it back to the logits.</summary>
    private void WriteDirections()
    {
        MatrixSpan colouring = rows.RowRange(0, Count);
        Dense.Multiply(timeRoot.RowRange(held, Count), frame.Rows.Span, colouring);
        Dense.Multiply(vectors.Span, colouring, Directions.Span);
    }
}
