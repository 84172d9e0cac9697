namespace Fenrir;

/// <summary>
/// The paper's update: draw Θ at every step and Σ, then each variance from
/// InverseGamma(a + T P / 2, b + ½ Σ ω'Σ⁻¹ω) over the T steps' shocks ω = Θ_t − G Θ_{t−1}.
/// </summary>
internal sealed class GibbsStep
{
    private readonly Problem problem;
    private readonly Uncollapser uncollapser;
    private readonly Matrix shocks;
    private readonly Matrix scatter;
    private readonly double[] values;

    /// <summary>For each state, the parameter that is its variance, or −1 for a constant.</summary>
    private readonly int[] varianceOf;

    public GibbsStep(Problem problem)
    {
        StateSpace space = problem.Space;
        bool conjugate =
            !space.HasLooseSteps
            && !space.Parameters.Priors[space.Parameters.ScaleIndex].IsLearned
            && space.Parameters.Learned.All(i => space.Parameters.Priors[i].Kind == PriorKind.InverseGamma)
            && space.Parts.All(part => part.Component is not (FadingComponent or LagComponent));
        if (
            !conjugate
            || problem.IsWide(problem.Samples)
            || !problem.Counts.Rows.All(row =>
                double.IsInteger(problem.Clocks[row.Occasion.Series].Position(row.Occasion.Time))
            )
        )
        {
            throw new InputException(words =>
                $"The Gibbs step ({words(Setting.Gibbs)}) learns only state variances with inverse-gamma priors, at whole steps, with more samples than categories, "
                + "and with no autoregression or loose step. Leave it out to use the collapsed step, which learns any parameter."
            );
        }

        this.problem = problem;
        values = space.Parameters.Central();
        varianceOf =
        [
            .. space.Parts.SelectMany(part =>
                Enumerable
                    .Range(0, part.States)
                    .Select(i =>
                        part.Component.Priors.IsEmpty
                            ? -1
                            : part.FirstParameter + (part.Component is TrendComponent ? i : 0)
                    )
            ),
        ];
        uncollapser = new Uncollapser(problem, new Timeline(problem, Timeline.EveryStep(problem)).Schedule);
        shocks = new Matrix(uncollapser.Schedule.Stops.Length, problem.Ratios);
        scatter = new Matrix(problem.Ratios, problem.Ratios);
    }

    public ReadOnlySpan<double> Draw(
        ref RandomSource random,
        ReadOnlySpan<double> logits,
        ReadOnlySpan<double> parameters
    )
    {
        parameters.CopyTo(values);
        for (int t = 0, width = problem.Categories; t < problem.Samples; t++)
        {
            Elementwise.Shift(
                -logits[(t * width) + width - 1],
                logits.Slice(t * width, width - 1),
                uncollapser.Values.Row(t)
            );
        }

        uncollapser.Draw(ref random, values);
        Span<double> logGamma = stackalloc double[1];
        foreach (int parameter in problem.Space.Parameters.Learned)
        {
            Prior prior = problem.Space.Parameters.Priors[parameter];
            logGamma[0] = prior.First;
            double scale = prior.Second;
            for (int state = 0; state < varianceOf.Length; state++)
            {
                if (varianceOf[state] == parameter)
                {
                    logGamma[0] += 0.5 * CollectShocks(state) * problem.Ratios;
                    scale += 0.5 * WhitenedSquares();
                }
            }

            Variates.LogGamma(ref random, logGamma, logGamma);
            values[parameter] = scale * Math.Exp(-logGamma[0]);
        }

        return values;
    }

    /// <summary>Fills one state's shocks, and returns the number of steps: replicates are none.</summary>
    [MethodImpl(Jit.Hot)]
    private int CollectShocks(int state)
    {
        Schedule schedule = uncollapser.Schedule;
        StepSequence sequence = uncollapser.Gains.AllSteps;
        int states = varianceOf.Length;
        int steps = 0;
        for (int k = 0; k < schedule.Series.Length; k++)
        {
            for (int t = schedule.Series[k].FirstStep, end = t + schedule.Series[k].Steps; t < end; t++)
            {
                Span<double> shock = shocks.Row(t);
                uncollapser.States.Row((schedule.Series[k].PointAfter(t) * states) + state).CopyTo(shock);
                for (int j = 0; j < states; j++)
                {
                    Elementwise.AddScaled(
                        shock,
                        -sequence.G(t)[(state * states) + j],
                        uncollapser.States.Row((schedule.Series[k].PointBefore(t) * states) + j)
                    );
                }

                steps += sequence.W(t)[state * (states + 1)] > 0 ? 1 : 0;
            }
        }

        return steps;
    }

    /// <summary>Σ ω'Σ⁻¹ω, as the trace of the shocks' scatter against Σ⁻¹.</summary>
    private double WhitenedSquares()
    {
        scatter.Flat.Clear();
        Dense.AddColumnGram(shocks.Span, scatter.Span);
        scatter.Mirror();
        Dense.SolveUpperTransposed(uncollapser.CovarianceRoot, scatter.Span);
        Dense.SolveUpper(uncollapser.CovarianceRoot, scatter.Span);
        double trace = 0;
        for (int d = 0; d < scatter.Rows; d++)
        {
            trace += scatter[d, d];
        }

        return trace;
    }
}
