namespace Fenrir;

/// <summary>
/// The paper's update: draw Θ at every step and Σ, then each variance from InverseGamma(a + T P / 2, b + ½ Σ ω'Σ⁻¹ω)
/// over the T steps' shocks ω = Θ_t − G Θ_{t−1}.
/// </summary>
internal sealed class GibbsStep
{
    private readonly Problem problem;
    private readonly SeriesUncollapser uncollapser;
    private readonly Matrix shocks;
    private readonly Matrix scatter;
    private readonly double[] values;
    private readonly int[] variances;

    /// <summary>For each state, the place of the parameter that is its variance, or null for a constant.</summary>
    private readonly int?[] varianceOf;

    public GibbsStep(Problem problem)
    {
        if (!IsConjugate(problem.Space) || problem.IsWide(problem.Samples) || !problem.FallsOnWholeSteps())
        {
            throw new InputException(words =>
                $"The Gibbs step ({words(Setting.Gibbs)}) learns only state variances with inverse-gamma priors, "
                + "at whole steps, with more samples than categories, and with no autoregression, loose step "
                + "or shared component. Leave it out to use the collapsed step, which learns any parameter."
            );
        }

        this.problem = problem;
        values = problem.Space.Parameters.Central();
        variances = Array.FindAll(problem.Space.Parameters.Learned, problem.Space.Parameters.IsStateVariance);
        varianceOf = [.. problem.Space.Parts.SelectMany(VariancesOf)];
        uncollapser = new SeriesUncollapser(problem, new Timeline(problem, Timeline.EveryStep(problem)).Schedule);
        shocks = new Matrix(uncollapser.Schedule.Stops.Length, problem.Ratios);
        scatter = new Matrix(problem.Ratios, problem.Ratios);
    }

    /// <summary>Returns the parameters with new variances.</summary>
    /// <param name="random">The stream.</param>
    /// <param name="logits">η, as a row of D logits for each sample.</param>
    /// <param name="parameters">The parameters now.</param>
    public ReadOnlySpan<double> Draw(
        ref RandomSource random,
        ReadOnlySpan<double> logits,
        ReadOnlySpan<double> parameters
    )
    {
        parameters.CopyTo(values);
        for (int t = 0; t < problem.Samples; t++)
        {
            ReadOnlySpan<double> row = logits.Slice(t * problem.Categories, problem.Categories);
            Elementwise.Shift(-row[problem.Ratios], row[..problem.Ratios], uncollapser.Values.Row(t));
        }

        uncollapser.Draw(ref random, values);
        foreach (int parameter in variances)
        {
            values[parameter] = DrawVariance(ref random, parameter);
        }

        return values;
    }

    private static bool IsConjugate(StateSpace space)
    {
        ParameterLayout layout = space.Parameters;
        return !space.HasLooseSteps
            && !space.Model.SharesStates
            && !layout.Priors[layout.ScaleIndex].IsLearned
            && layout.Learned.All(i => layout.IsInitialScale(i) || layout.Priors[i].Kind == PriorKind.InverseGamma)
            && space.Parts.All(part => part.Component is not (FadingComponent or LagComponent));
    }

    private static IEnumerable<int?> VariancesOf(StateSpace.Part part) =>
        part.Component switch
        {
            TrendComponent => [part.FirstParameter, part.FirstParameter + 1],
            { Priors.IsEmpty: true } => Enumerable.Repeat<int?>(null, part.States),
            _ => Enumerable.Repeat<int?>(part.FirstParameter, part.States),
        };

    private double DrawVariance(ref RandomSource random, int parameter)
    {
        Prior prior = problem.Space.Parameters.Priors[parameter];
        double shape = prior.First;
        double scale = prior.Second;
        for (int state = 0; state < varianceOf.Length; state++)
        {
            if (varianceOf[state] == parameter)
            {
                shape += 0.5 * CollectShocks(state) * problem.Ratios;
                scale += 0.5 * WhitenedSquares();
            }
        }

        double logGamma = shape;
        var inPlace = new Span<double>(ref logGamma);
        Variates.LogGamma(ref random, inPlace, inPlace);
        return scale * Math.Exp(-logGamma);
    }

    /// <summary>Fills one state's shocks, and returns the number of steps: replicates are none.</summary>
    [MethodImpl(Jit.Hot)]
    private int CollectShocks(int state)
    {
        StepSequence sequence = uncollapser.Gains.AllSteps;
        int states = varianceOf.Length;
        int steps = 0;
        foreach (SeriesRun series in uncollapser.Schedule.Series)
        {
            for (int t = series.FirstStep; t < series.EndStep; t++)
            {
                Span<double> shock = shocks.Row(t);
                MatrixSpan before = uncollapser.StatesAt(series.PointBefore(t));
                ReadOnlySpan<double> transition = sequence.G(t).Slice(state * states, states);
                uncollapser.StatesAt(series.PointAfter(t)).Row(state).CopyTo(shock);
                for (int j = 0; j < states; j++)
                {
                    Elementwise.AddScaled(shock, -transition[j], before.Row(j));
                }

                steps += sequence.W(t)[(state * states) + state] > 0 ? 1 : 0;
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
        return scatter.Trace();
    }
}
