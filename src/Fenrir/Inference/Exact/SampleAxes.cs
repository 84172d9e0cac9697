namespace Fenrir;

/// <summary>
/// A wide table seen from the other side: given a covariance U between the samples' errors, the categories are
/// independent. This draws U given η, and writes what the smooth part of each path leaves open along the eigenvectors
/// of its covariance: docs/mathematics.md, "Stretch of the spectrum". One thread's workspace; nothing allocates.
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

    /// <summary>G, with G'G = A in the frame.</summary>
    private readonly Matrix timeRoot;
    private readonly Matrix paths;
    private readonly Matrix errors;

    /// <summary>C, with C'C = U.</summary>
    private readonly Matrix root;

    /// <summary>A row v_j for each axis.</summary>
    private readonly Matrix vectors;

    /// <summary>A column for each axis, whose product with a category's errors is its z.</summary>
    private readonly Matrix duals;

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
        held = frame.Smooth;
        hasCentre = problem.Space.Model.Covariance.Shape == CovarianceShape.Exchangeable;
        int slots = problem.Striped.Slots;
        int independent = hasCentre ? problem.Categories : problem.Ratios;
        timeRoot = new Matrix(samples, samples);
        paths = new Matrix(independent, slots);
        errors = new Matrix(independent, samples);
        root = new Matrix(samples, samples);
        vectors = new Matrix(Count, Count);
        duals = new Matrix(samples, Count);
        square = new Matrix(samples, samples);
        rows = new Matrix(samples, slots);
        columns = new Matrix(slots, samples);
        vector = new AlignedBuffer(slots);
        Variances = new double[Count];
        TraceWeights = new double[Count];
        Coordinates = new Matrix(independent, Count);
        Directions = new Matrix(Count, slots);
    }

    public int Count => samples - held;

    /// <summary>u, the variance along each axis, in ascending order.</summary>
    public double[] Variances { get; }

    /// <summary>tr U⁻¹ is <see cref="HeldTrace"/> plus the sum of these over u.</summary>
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
        frame.Rows.Flat.CopyTo(rows.Flat);
        Dense.SolveUpperTransposed(timeRoot.Span, rows.Span);
        Matrix.Transpose(rows.Span, columns.Span);
        Dense.Multiply(paths.Span, columns.Span, errors.Span);

        root.SetIdentity(chain.Density.Scale);
        Dense.AddColumnGram(errors.Span, root.Span);
        if (!Dense.TryCholesky(root.Span))
        {
            return false;
        }

        Variates.InverseWishartRoot(ref random, chain.Problem.PosteriorDegreesOfFreedom, root.Span, square.Span);
        FindAxes();
        WriteDuals();
        WriteCoordinates(ref random);

        // An axis changes no smooth error, so only the later rows of G take it back to the logits.
        Dense.Multiply(timeRoot.RowRange(held, Count), frame.Rows.Span, rows.RowRange(0, Count));
        Dense.Multiply(vectors.Span, rows.RowRange(0, Count), Directions.Span);
        return true;
    }

    private bool TryFactorTime()
    {
        for (int j = 0; j < samples; j++)
        {
            chain.Density.Whitener.Pull(frame.Rows.Row(j), rows.Row(j));
        }

        Matrix.Transpose(rows.Span, columns.Span);
        Dense.Multiply(frame.Rows.Span, columns.Span, square.Span);
        if (!Dense.TryCholesky(square.Span))
        {
            return false;
        }

        timeRoot.SetInverse(square.Span);
        return Dense.TryCholesky(timeRoot.Span);
    }

    /// <summary>The logits less their prior mean, measured from their own mean or from the reference.</summary>
    private void GatherPaths()
    {
        Matrix.Copy(chain.Logits.RowRange(0, paths.Rows), paths.Span);
        if (chain.Density.Whitener.Mean is { } mean)
        {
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

    /// <summary>The last block of C is a root of the covariance that the smooth errors leave.</summary>
    private void FindAxes()
    {
        Matrix.Copy(root.Span.Block(held, held, Count, Count), vectors.Span);
        JacobiRotations.Orthogonalise(vectors, Count, Variances, vector.Span[..Count]);
        for (int j = 0; j < Count; j++)
        {
            Elementwise.Scale(1 / Math.Sqrt(Variances[j]), vectors.Row(j), vectors.Row(j));
        }
    }

    /// <summary>Each is v_j below −B v_j, where B is the regression on the smooth errors.</summary>
    private void WriteDuals()
    {
        Matrix.Transpose(vectors.Span, duals.RowRange(held, Count));
        HeldTrace = 0;
        if (held > 0)
        {
            MatrixSpan heldRoot = root.Span.Block(0, 0, held, held);
            MatrixSpan between = root.Span.Block(0, held, held, Count);
            Dense.Multiply(between, duals.RowRange(held, Count), duals.RowRange(0, held), -1);
            Dense.SolveUpper(heldRoot, duals.RowRange(0, held));

            square.SetIdentity();
            Dense.SolveUpper(heldRoot, square.Span.Block(0, 0, held, held));
            for (int i = 0; i < held; i++)
            {
                HeldTrace += Elementwise.Dot(square.Row(i), square.Row(i));
            }
        }

        Array.Clear(TraceWeights);
        for (int i = 0; i < samples; i++)
        {
            Elementwise.AddProduct(TraceWeights, 1, duals.Row(i), duals.Row(i));
        }
    }

    private void WriteCoordinates(ref RandomSource random)
    {
        Dense.Multiply(errors.Span, duals.Span, Coordinates.Span);
        if (hasCentre)
        {
            // The paths were measured from their own mean, which lies this far from the centre.
            Span<double> offset = vector.Span[..Count];
            Variates.Normal(ref random, offset);
            Elementwise.MultiplyByRoot(offset, Variances);
            Coordinates.AddToRows(1 / Math.Sqrt(Coordinates.Rows), offset);
        }
    }
}
