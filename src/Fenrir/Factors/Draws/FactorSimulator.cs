namespace Fenrir;

/// <summary>Runs the factor model forwards from its prior, on the rows of a table.</summary>
internal sealed class FactorSimulator : ISimulator
{
    private readonly FactorPlan plan;
    private readonly Schedule schedule;
    private readonly IStateDrawer drawer;

    public FactorSimulator(FactorPlan plan, Func<Schedule, IStateDrawer> newDrawer)
    {
        this.plan = plan;
        Design design = plan.Design;
        schedule = new(
            design.Space,
            design.Clocks,
            [.. design.Counts.Rows.Select(row => new Stop(row.Occasion, false))]
        );
        drawer = newDrawer(schedule);
    }

    public Simulation Run(RandomSource random, CancellationToken cancellation)
    {
        StateSpace space = plan.Design.Space;
        FactorDraw draw = DrawParameters(ref random);
        double[] parameters = [.. draw.Hyperparameters.Parameters];
        drawer.Draw(ref random, draw, parameters);
        cancellation.ThrowIfCancellationRequested();
        var noise = new Matrix(schedule.Stops.Length, space.Ratios);
        float[] gammas = NoiseCovariance.DrawNoise(ref random, plan, draw, noise.Span);
        plan.Restate(
            [.. gammas.Where((_, row) => plan.Design.Counts.Rows[row].Total > 0)],
            [.. draw.Kappas.ToArray().Select(kappa => (float)kappa)],
            parameters
        );
        var states = new Matrix(schedule.Stops.Length * space.States, space.Ratios);
        var rows = new List<CountRow>();
        foreach ((int series, int t) in schedule.Steps())
        {
            cancellation.ThrowIfCancellationRequested();
            MatrixSpan now = states.RowRange(t * space.States, space.States);
            Matrix.Copy(drawer.StatesAt(schedule.Series[series].PointAfter(t)), now);
            rows.Add(
                SimulatedSample.Draw(
                    ref random,
                    plan.Design.Counts.Rows[t],
                    schedule.ObservationAt(t),
                    now,
                    schedule.Gammas[t],
                    noise.Row(t)
                )
            );
        }

        return new Simulation(space, rows, parameters, () => NoiseCovariance.Root(plan, draw), states);
    }

    private FactorDraw DrawParameters(ref RandomSource random)
    {
        var draw = new FactorDraw(plan);
        foreach (int place in plan.Parameters.Learned)
        {
            Prior prior = plan.Parameters.Priors[place];
            draw.Hyperparameters.OfCategories[place] = prior.ToUnbounded(prior.Draw(ref random));
        }

        draw.Hyperparameters.LogSpread = Hyperparameters.SpreadPriorSd * NormalSampler.Next(ref random);
        Span<double> volatilities = draw.LogVariances.Row(plan.Volatility);
        Variates.Normal(ref random, volatilities);
        foreach (VarianceGroup group in plan.Groups)
        {
            draw.Hyperparameters.OfFactors[group.Place] = Math.Log(group.FactorPrior?.Draw(ref random) ?? 1);
            Span<double> logVariances = draw.LogVariances.Row(group.Place);
            if (group.Varies)
            {
                Variates.Normal(ref random, logVariances);
                for (int d = 0; d < logVariances.Length; d++)
                {
                    double spread = Math.Exp(draw.Hyperparameters.LogSpread);
                    (double mean, double sd) = Departures.DrawNormal(ref random, group.Tails, spread);
                    logVariances[d] = volatilities[d] + mean + (sd * logVariances[d]);
                }
            }

            Elementwise.Shift(draw.Hyperparameters.LogVariance(group), logVariances, logVariances);
        }

        for (int column = 0; column < draw.Coefficients.Rows; column++)
        {
            for (int d = 0; d < plan.Categories; d++)
            {
                draw.Coefficients[column, d] =
                    Math.Exp(0.5 * draw.LogVariances[plan.ColumnGroups[column], d]) * NormalSampler.Next(ref random);
            }
        }

        foreach (ref double kappa in draw.Kappas)
        {
            kappa = FactorPlan.TailPrior.Draw(ref random);
        }

        foreach (ref double scale in draw.Shifts.AsSpan())
        {
            scale = FactorPlan.DrawShiftScale(ref random);
        }

        return draw;
    }
}
