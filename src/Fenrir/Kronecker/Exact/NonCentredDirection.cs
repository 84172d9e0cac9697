namespace Fenrir;

/// <summary>
/// A line along which the transport proposes: some parameters on their unbounded scales, and the log variances of a run
/// of axes.
/// </summary>
/// <param name="parameters">The change in each parameter for a unit step.</param>
/// <param name="axes">The axes whose variance is multiplied by e to the step.</param>
internal sealed class NonCentredDirection(double[] parameters, Range axes)
{
    public double[] Parameters => parameters;

    public Range Axes => axes;

    /// <summary>The mean size of a step.</summary>
    public double StepSize { get; set; }

    /// <summary>The chance that its last proposal had of being accepted.</summary>
    public double Acceptance { get; private set; }

    /// <summary>The directions along which a shallow table pins η far more tightly than it pins the truth.</summary>
    public static IEnumerable<NonCentredDirection> For(Problem problem)
    {
        ParameterLayout layout = problem.Space.Parameters;
        double[] Changes(Func<int, double> change) =>
            [.. Enumerable.Range(0, layout.Count).Select(i => layout.Priors[i].IsLearned ? change(i) : 0)];

        // Paths are measured from the prior mean, so what would move that mean is left to the collapsed step.
        foreach (int place in layout.Learned.Where(i => i != layout.ScaleIndex))
        {
            if (!(layout.Priors[place].IsOfFraction && problem.Striped.HasPriorMean))
            {
                yield return new(Changes(i => i == place ? 1 : 0), ..0);
            }
        }

        double[] scale = Changes(i => i == layout.ScaleIndex ? 1 : 0);
        yield return new(scale, ..);
        if (layout.Learned.Any(layout.IsStateVariance))
        {
            // This trades the samples' own noise against the drift of the states.
            yield return new(Changes(i => layout.IsStateVariance(i) ? -1 : scale[i]), ..);
        }

        // The axes that the counts say least of follow s, which therefore cannot move without them.
        double[] shares = layout.Priors[layout.ScaleIndex].IsLearned ? [1 / 3.0, 1 / 2.0, 2 / 3.0, 5 / 6.0] : [];
        IEnumerable<int> counts = shares.Select(share => (int)(share * problem.Ratios)).Distinct();
        foreach (int count in counts.Where(count => count > 0))
        {
            yield return new(scale, ..count);
        }

        for (int axis = 0; axis < problem.Ratios && problem.Ratios > 1; axis++)
        {
            yield return new(new double[layout.Count], axis..(axis + 1));
        }
    }

    /// <summary>Draws a step either way, writes the parameters that it leads to, and returns it.</summary>
    public double Propose(
        ref RandomSource random,
        ParameterLayout layout,
        ReadOnlySpan<double> current,
        Span<double> proposed
    )
    {
        // Steps near 0 would be accepted and gain nothing.
        double size = StepSize * (0.5 + random.NextUniform());
        double step = random.NextUniform() < 0.5 ? -size : size;
        for (int i = 0; i < layout.Count; i++)
        {
            Prior prior = layout.Priors[i];
            double change = step * parameters[i];
            proposed[i] = change == 0 ? current[i] : prior.FromUnbounded(prior.ToUnbounded(current[i]) + change);
        }

        return step;
    }

    /// <summary>The Metropolis test of a proposal along it.</summary>
    public bool Accepts(ref RandomSource random, double logRatio)
    {
        Acceptance = double.IsNaN(logRatio) ? 0 : Math.Min(1, Math.Exp(logRatio));
        return Metropolis.Accepts(ref random, logRatio);
    }
}
