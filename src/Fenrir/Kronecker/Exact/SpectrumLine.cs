namespace Fenrir;

/// <summary>
/// The joint posterior along a line on which s, the small variances of some <see cref="SampleAxes"/>, and the part of η
/// that the counts leave free all grow together: docs/mathematics.md, "Stretch of the spectrum". Nothing allocates.
/// </summary>
internal class SpectrumLine : ILogDensity
{
    /// <summary>What one normal coordinate says of its log sd. Where the counts say as much, w is ½.</summary>
    private const double PriorInformation = 2;

    private readonly ChainState chain;
    private readonly Problem problem;
    private readonly SampleAxes axes;
    private readonly TransportDirection ofScale;

    /// <summary>
    /// g: how fast each ln λ grows along the line. The counts know the largest, which move least.
    /// </summary>
    private readonly double[] rates;

    /// <summary>λ̄_j b_j², with a row for each slot.</summary>
    private readonly Matrix spreads;

    /// <summary>w, the share of its axis's growth that each z follows: 1 with no counts, near 0 with many.</summary>
    private readonly Matrix freeShares;
    private readonly double[] freeSums;

    // The point that was last evaluated.
    private readonly double[] logGrowth;
    private readonly double[] variances;
    private readonly double[] squares;
    private readonly double[] parameters;
    private readonly Matrix changes;
    private readonly Matrix logits;

    private readonly double[] gaps;
    private readonly Matrix unusedGradient;

    public SpectrumLine(ChainState chain, SampleAxes axes)
    {
        this.chain = chain;
        this.axes = axes;
        problem = chain.Problem;
        Check.That(IsExactFor(problem), "The line would not keep the posterior of this model.");
        ofScale = TransportDirection.OfScale(problem);
        int count = axes.Count;
        rates = [.. Enumerable.Range(0, count).Select(j => 1 - Math.Pow((double)j / count, 2))];
        TypicalVariances = [.. Enumerable.Repeat(chain.Density.Scale / problem.Samples, count)];
        spreads = new Matrix(problem.Striped.Slots, count);
        freeShares = axes.Coordinates.Copy();
        freeSums = new double[count];
        logGrowth = new double[count];
        variances = new double[count];
        squares = new double[count];
        parameters = new double[problem.Space.Parameters.Count];
        changes = axes.Coordinates.Copy();
        logits = problem.Striped.NewLogits();
        gaps = new double[count];
        unusedGradient = problem.Striped.NewLogits();
    }

    /// <summary>λ̄, which only an adaptation changes.</summary>
    public double[] TypicalVariances { get; }

    /// <summary>The change in ln s at the point last evaluated.</summary>
    public double ScaleChange { get; private set; }

    /// <summary>
    /// U exists only for a ready shape of Ξ. And A stays only if s can move with every initial scale, which come after
    /// it among the parameters.
    /// </summary>
    public static bool IsExactFor(Problem problem)
    {
        ParameterLayout layout = problem.Space.Parameters;
        bool scalesMove = Enumerable
            .Range(0, layout.Count)
            .Where(layout.IsInitialScale)
            .Append(layout.ScaleIndex)
            .All(layout.Learned.Contains);
        return scalesMove && problem.Space.Model.Covariance.ShapeMatrix is null;
    }

    /// <summary>Finds w for newly drawn axes, from λ̄ and not from the variances that are to move.</summary>
    public void WriteFreeShares()
    {
        Matrix.Transpose(axes.Directions.Span, spreads.Span);
        for (int slot = 0; slot < spreads.Rows; slot++)
        {
            Span<double> row = spreads.Row(slot);
            Elementwise.Multiply(1, row, row, row);
            Elementwise.Multiply(1, row, TypicalVariances, row);
        }

        Dense.Multiply(problem.Striped.Counts.RowRange(0, freeShares.Rows), spreads.Span, freeShares.Span);
        for (int d = 0; d < freeShares.Rows; d++)
        {
            Span<double> row = freeShares.Row(d);
            Elementwise.Shift(PriorInformation, row, row);
            Elementwise.Reciprocal(PriorInformation, row, row);
        }

        freeShares.SumRows(freeSums);
    }

    /// <summary>The log density a step from the chain's point, with its Jacobian. NaN if λ changes order.</summary>
    public double At(ReadOnlySpan<double> point)
    {
        Elementwise.Scale(point[0], rates, logGrowth);
        double logDensity = EvaluateCovariance();
        if (double.IsNaN(logDensity))
        {
            return logDensity;
        }

        logDensity += EvaluateCoordinates() + LogJacobian(logGrowth, freeSums);
        chain.Logits.Flat.CopyTo(logits.Flat);
        Dense.Multiply(changes.Span, axes.Directions.Span, logits.RowRange(0, changes.Rows), add: true);
        return logDensity + chain.Density.Likelihood(logits.Flat, unusedGradient.Flat);
    }

    /// <summary>Puts the chain at the point last evaluated. The axes are then spent.</summary>
    public void Keep()
    {
        logits.Flat.CopyTo(chain.Logits.Flat);
        chain.Density.SetParameters(parameters);
    }

    /// <summary>Virtual so that tests can plant a fault.</summary>
    protected virtual double LogJacobian(double[] logGrowth, double[] shares) =>
        0.5 * Elementwise.Dot(logGrowth, shares);

    /// <summary>Writes λ and the parameters, and returns ln p(parameters) + ln p(U | s), in the logs of λ.</summary>
    private double EvaluateCovariance()
    {
        double traceBefore = axes.HeldTrace;
        double traceAfter = axes.HeldTrace;
        for (int j = 0; j < variances.Length; j++)
        {
            variances[j] = axes.Variances[j] * Math.Exp(logGrowth[j]);
            traceBefore += axes.TraceWeights[j] / axes.Variances[j];
            traceAfter += axes.TraceWeights[j] / variances[j];
        }

        // s tr U⁻¹ stays, and so does the exponent of the inverse Wishart.
        ScaleChange = Math.Log(traceBefore / traceAfter);
        for (int i = 0; i < parameters.Length; i++)
        {
            parameters[i] = chain.Density.Parameters[i] * Math.Exp(ScaleChange * ofScale.Parameters[i]);
        }

        // The power of λ is the inverse Wishart's, less 1 for the logs. The gaps are the eigenvalues' Jacobian.
        double freedom = problem.PosteriorDegreesOfFreedom - problem.Ratios;
        return problem.Space.Parameters.LogPrior(parameters)
            + (0.5 * freedom * problem.Samples * ScaleChange)
            - (0.5 * (freedom + problem.Samples - 1) * Elementwise.Sum(logGrowth))
            + LogGaps();
    }

    /// <summary>Σ ln (λ_j − λ_i) over i &lt; j.</summary>
    private double LogGaps()
    {
        double sum = 0;
        for (int j = 1; j < variances.Length; j++)
        {
            if (!(variances[j] > variances[j - 1]))
            {
                return double.NaN;
            }

            Span<double> below = gaps.AsSpan(0, j);
            Elementwise.Distance(variances[j], variances.AsSpan(0, j), below);
            Elementwise.Log(below, below);
            sum += Elementwise.Sum(below);
        }

        return sum;
    }

    /// <summary>Writes the change z exp(½ w ln growth) − z, and returns ln p(z | λ).</summary>
    [MethodImpl(Jit.Hot)]
    private double EvaluateCoordinates()
    {
        Array.Clear(squares);
        for (int d = 0; d < changes.Rows; d++)
        {
            Span<double> moved = changes.Row(d);
            Elementwise.Multiply(0.5, logGrowth, freeShares.Row(d), moved);
            Elementwise.Exp(0, moved, moved);
            Elementwise.Multiply(1, moved, axes.Coordinates.Row(d), moved);
            Elementwise.AddProduct(squares, 1, moved, moved);
            Elementwise.AddScaled(moved, -1, axes.Coordinates.Row(d));
        }

        double logDensity = 0;
        for (int j = 0; j < squares.Length; j++)
        {
            logDensity -= 0.5 * ((changes.Rows * logGrowth[j]) + (squares[j] / variances[j]));
        }

        return logDensity;
    }
}
