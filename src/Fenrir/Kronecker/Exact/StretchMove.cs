namespace Fenrir;

/// <summary>
/// Metropolis moves of the parameters, together with the rare categories of a wide table: docs/mathematics.md,
/// "Stretch". Given the paths X of the common categories, a rare one's path has a covariance proportional to
/// C = s A + X'X. Each is held in the coordinates that make C the identity, so it follows the parameters.
/// </summary>
internal class StretchMove : IMove
{
    private readonly ChainState chain;
    private readonly Problem problem;
    private readonly int[] byCount;
    private readonly AlignedBuffer commonMean;
    private readonly Matrix paths;
    private readonly Matrix commonGram;
    private readonly Matrix precision;
    private readonly Matrix map;
    private readonly Matrix stretched;
    private readonly Matrix logits;
    private readonly Matrix unusedGradient;
    private readonly double[] parameters;
    private readonly double[] proposedParameters;
    private Matrix root;
    private Matrix proposedRoot;

    /// <param name="chain">The chain.</param>
    /// <param name="byCount">All categories, the commonest first.</param>
    public StretchMove(ChainState chain, int[] byCount)
    {
        this.chain = chain;
        this.byCount = byCount;
        problem = chain.Problem;
        int slots = problem.Striped.Slots;
        commonMean = new AlignedBuffer(slots);
        paths = problem.Striped.NewLogits();
        stretched = problem.Striped.NewLogits();
        logits = problem.Striped.NewLogits();
        unusedGradient = problem.Striped.NewLogits();
        commonGram = new Matrix(slots, slots);
        precision = new Matrix(slots, slots);
        map = new Matrix(slots, slots);
        root = new Matrix(slots, slots);
        proposedRoot = new Matrix(slots, slots);
        parameters = new double[problem.Space.Parameters.Count];
        proposedParameters = new double[parameters.Length];
    }

    public TransportDirection[] Directions { get; set; } = [];

    /// <summary>How many categories count as common, and stay where they are.</summary>
    public int Common { get; set; }

    private int Rare => problem.Categories - Common;

    public void Apply(ref RandomSource random)
    {
        chain.Density.Parameters.CopyTo(parameters);
        GatherPaths();
        if (!TryWriteRoot(root))
        {
            return;
        }

        double logTarget = LogTarget(chain.Logits);
        foreach (TransportDirection direction in Directions)
        {
            direction.Propose(ref random, problem.Space.Parameters, parameters, proposedParameters);
            double proposedLogTarget = Stretch();
            double logJacobian = LogJacobian(root, proposedRoot);
            if (direction.Accepts(ref random, proposedLogTarget - logTarget + logJacobian))
            {
                logTarget = proposedLogTarget;
                (root, proposedRoot) = (proposedRoot, root);
                proposedParameters.CopyTo(parameters, 0);
                logits.Flat.CopyTo(chain.Logits.Flat);
                Matrix.Copy(stretched.RowRange(0, Rare), paths.RowRange(Common, Rare));
            }
        }

        chain.Density.SetParameters(parameters);
    }

    /// <summary>Each rare path is multiplied by R⁻¹R*. Virtual so that tests can plant a fault.</summary>
    protected virtual double LogJacobian(Matrix before, Matrix after) =>
        0.5 * Rare * (Dense.LogDeterminant(after.Span) - Dense.LogDeterminant(before.Span));

    /// <summary>Measures every logit from the mean of the common ones, and forms X'X.</summary>
    private void GatherPaths()
    {
        commonMean.Span.Clear();
        foreach (int category in byCount.AsSpan(0, Common))
        {
            Elementwise.AddScaled(commonMean.Span, 1.0 / Common, chain.Logits.Row(category));
        }

        for (int rank = 0; rank < byCount.Length; rank++)
        {
            Elementwise.Combine(-1, commonMean.Span, chain.Logits.Row(byCount[rank]), paths.Row(rank));
        }

        commonGram.Flat.Clear();
        Dense.AddColumnGram(paths.RowRange(0, Common), commonGram.Span);
        chain.Logits.Flat.CopyTo(logits.Flat);
    }

    /// <summary>Writes the logits that go with the proposed parameters, and returns their log target or NaN.</summary>
    private double Stretch()
    {
        if (!double.IsFinite(problem.Space.Parameters.LogPrior(proposedParameters)))
        {
            return double.NaN;
        }

        chain.Density.SetParameters(proposedParameters);
        if (!TryWriteRoot(proposedRoot))
        {
            return double.NaN;
        }

        proposedRoot.Flat.CopyTo(map.Flat);
        Dense.SolveUpper(root.Span, map.Span);
        Dense.MultiplyByUpper(paths.RowRange(Common, Rare), map.Span, stretched.RowRange(0, Rare));
        for (int i = 0; i < Rare; i++)
        {
            Elementwise.Combine(1, commonMean.Span, stretched.Row(i), logits.Row(byCount[Common + i]));
        }

        return LogTarget(logits);
    }

    /// <summary>
    /// R, with R'R = C for the parameters set in the density. An unused slot has a variance of its own.
    /// </summary>
    private bool TryWriteRoot(Matrix target)
    {
        precision.SetIdentity();
        for (int slot = 0; slot < precision.Rows; slot++)
        {
            Span<double> row = precision.Row(slot);
            chain.Density.Whitener.Pull(row, row);
            row[slot] = row[slot] == 0 ? chain.Density.Scale : row[slot];
        }

        if (!Dense.TryCholesky(precision.Span))
        {
            return false;
        }

        target.SetInverse(precision.Span);
        Elementwise.Combine(chain.Density.Scale, target.Flat, commonGram.Flat, target.Flat);
        return Dense.TryCholesky(target.Span);
    }

    private double LogTarget(Matrix at) =>
        problem.Space.Parameters.LogPrior(chain.Density.Parameters) + chain.Density.Value(at.Flat, unusedGradient.Flat);
}
