namespace Fenrir;

/// <summary>
/// Metropolis moves of s together with how far the cells of no counts lie below a single count: docs/mathematics.md,
/// "Stretch of the zeros". In a table that is mostly zeros, those cells pin s although the counts say little of them.
/// </summary>
internal class ZeroStretchMove : IMove
{
    /// <summary>Together they cost about a tenth of a trajectory, and three times as many gained little more.</summary>
    private const int Proposals = 8;

    private readonly ChainState chain;
    private readonly Problem problem;

    /// <summary>1 in each cell that was asked about and has no count, and otherwise 0.</summary>
    private readonly Matrix isZero;
    private readonly double zeros;

    /// <summary>Each sample, and its category with most counts.</summary>
    private readonly (int Slot, int Commonest)[] anchors;

    /// <summary>For each cell of no counts, its logit less that of a single count. Otherwise 0.</summary>
    private readonly Matrix depths;
    private readonly Matrix logits;
    private readonly Matrix unusedGradient;
    private readonly double[] parameters;
    private readonly double[] proposedParameters;

    public ZeroStretchMove(ChainState chain)
    {
        this.chain = chain;
        problem = chain.Problem;
        isZero = problem.Striped.NewLogits();
        for (int d = 0; d < problem.Categories; d++)
        {
            foreach (int slot in problem.Striped.SlotOf)
            {
                bool isAsked = problem.Striped.Offsets is not { } offsets || offsets[d, slot] == 0;
                isZero[d, slot] = isAsked && problem.Striped.Counts[d, slot] == 0 ? 1 : 0;
            }
        }

        IEnumerable<int> categories = Enumerable.Range(0, problem.Categories);
        anchors = Array.ConvertAll(problem.Striped.SlotOf, slot =>
            (slot, categories.MaxBy(d => problem.Striped.Counts[d, slot]))
        );
        zeros = Elementwise.Sum(isZero.Flat);
        depths = problem.Striped.NewLogits();
        logits = problem.Striped.NewLogits();
        unusedGradient = problem.Striped.NewLogits();
        parameters = new double[problem.Space.Parameters.Count];
        proposedParameters = new double[parameters.Length];
        Direction = TransportDirection.OfScale(problem);
    }

    public TransportDirection Direction { get; }

    public void Apply(ref RandomSource random)
    {
        chain.Density.Parameters.CopyTo(parameters);
        MeasureDepths();
        double logTarget = LogTarget(parameters, chain.Logits);
        for (int i = 0; i < Proposals; i++)
        {
            double step = Direction.Propose(ref random, problem.Space.Parameters, parameters, proposedParameters);
            double factor = Math.Exp(0.5 * step);
            Elementwise.Combine(factor - 1, depths.Flat, chain.Logits.Flat, logits.Flat);
            double proposedLogTarget = LogTarget(proposedParameters, logits);
            if (Direction.Accepts(ref random, proposedLogTarget - logTarget + LogJacobian(factor)))
            {
                logTarget = proposedLogTarget;
                proposedParameters.CopyTo(parameters, 0);
                logits.Flat.CopyTo(chain.Logits.Flat);
                Elementwise.Scale(factor, depths.Flat, depths.Flat);
            }
        }

        chain.Density.SetParameters(parameters);
    }

    /// <summary>Virtual so that tests can plant a fault.</summary>
    protected virtual double LogJacobian(double factor) => zeros * Math.Log(factor);

    /// <summary>The logit of a single count is taken from a counted cell, which the move holds.</summary>
    private void MeasureDepths()
    {
        foreach ((int slot, int commonest) in anchors)
        {
            double single = chain.Logits[commonest, slot] - Math.Log(problem.Striped.Counts[commonest, slot]);
            for (int d = 0; d < problem.Categories; d++)
            {
                depths[d, slot] = isZero[d, slot] * (chain.Logits[d, slot] - single);
            }
        }
    }

    private double LogTarget(double[] values, Matrix at)
    {
        double logPrior = problem.Space.Parameters.LogPrior(values);
        if (!double.IsFinite(logPrior))
        {
            return double.NaN;
        }

        chain.Density.SetParameters(values);
        return logPrior + chain.Density.Value(at.Flat, unusedGradient.Flat);
    }
}
