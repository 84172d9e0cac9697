namespace Fenrir;

/// <summary>Writes the belief that follows from a forecast and its solved sample. One thread's workspace.</summary>
internal sealed class BeliefUpdate
{
    private readonly SignalForecast forecast;
    private readonly TrackedFactors model;
    private readonly CommonErrors errors;

    /// <summary>The regression of a factor's shocks on its signal.</summary>
    private readonly double[] shockGains;
    private readonly double[] column;
    private readonly double[] gains;

    public BeliefUpdate(SignalForecast forecast)
    {
        this.forecast = forecast;
        model = forecast.Model;
        int states = forecast.Ahead.States;
        errors = new(model, states, forecast.Latents.Rows + forecast.Ahead.Directions);
        shockGains = new double[states];
        column = new double[states];
        gains = new double[model.Width];
    }

    /// <summary>It uses up the forecast.</summary>
    [MethodImpl(Jit.Hot)]
    public void Write(SampleSolver solved, StateBelief target)
    {
        int level = forecast.Motion.Level;
        int latents = forecast.Latents.Rows;
        target.CopyFrom(forecast.Ahead);
        Elementwise.AddScaled(forecast.WithSignal(level), solved.Tails.Kappa, forecast.StepVariances);
        Elementwise.AddScaled(target.Own(level, level), solved.Tails.Kappa, forecast.StepVariances);
        Elementwise.AddProduct(target.Mean(level), 1, forecast.Slack, solved.Cells.Pulls);
        errors.Directions.Flat.Clear();
        SplitFactorShocks(solved, target);
        for (int state = 0; state < target.States; state++)
        {
            Condition(solved, state, target);
        }

        Dense.SolveUpperTransposed(solved.Root.Span, errors.Directions.RowRange(0, latents));

        // A signal of variance s keeps s − s²w of it.
        Elementwise.Combine(solved.Tails.Kappa, forecast.StepVariances, forecast.OwnVariances, errors.SignalVariances);
        Elementwise.Multiply(1, errors.SignalVariances, solved.Cells.Weights, gains);
        Elementwise.AddProduct(errors.SignalVariances, -1, gains, errors.SignalVariances);
        errors.AddTo(target, forecast.Motion.Places);
    }

    /// <summary>One state given the latents, and how it depends on each of them.</summary>
    [MethodImpl(Jit.Hot)]
    private void Condition(SampleSolver solved, int state, StateBelief target)
    {
        Span<double> mean = target.Mean(state);
        Elementwise.AddProduct(mean, 1, forecast.WithSignal(state), solved.Cells.Pulls);
        Elementwise.Multiply(1, forecast.WithSignal(state), solved.Cells.Weights, gains);
        for (int other = state; other < target.States; other++)
        {
            Elementwise.AddProduct(target.Own(state, other), -1, gains, forecast.WithSignal(other));
        }

        for (int latent = 0; latent < solved.Latents.Length; latent++)
        {
            Span<double> error = errors.Of(latent, state);
            Elementwise.Multiply(-1, gains, forecast.Latents.Row(latent), error);
            if (latent > 0)
            {
                bool isFactor = latent >= forecast.FirstFactor;
                Span<double> direct = isFactor
                    ? forecast.Latents.Row(latent)
                    : forecast.Ahead.Weights(latent - 1, state);
                double weight = isFactor ? shockGains[state] : 1;
                Elementwise.AddScaled(error, weight, direct);
                Elementwise.AddScaled(mean, weight * solved.Latents[latent], direct);
            }
        }
    }

    /// <summary>
    /// A sample sees a factor's shocks only through their signal. Of the rest, what moves the anchor becomes a
    /// direction of error, and what is left goes to each category's own covariance.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void SplitFactorShocks(SampleSolver solved, StateBelief target)
    {
        if (model.Anchor is not { } anchor)
        {
            return;
        }

        Matrix shocks = forecast.FactorShocks;
        shocks[forecast.Motion.Level, forecast.Motion.Level] += solved.Tails.Kappa * forecast.FactorStep;
        for (int state = 0; state < target.States; state++)
        {
            shockGains[state] = Elementwise.Dot(shocks.Row(state), forecast.Motion.F) / solved.FactorVariance;
        }

        RemoveOuter(shocks, shockGains, solved.FactorVariance);
        int place = forecast.Motion.Places[anchor];
        Elementwise.Scale(
            shocks[place, place] > 0 ? 1 / Math.Sqrt(shocks[place, place]) : 0,
            shocks.Row(place),
            column
        );
        RemoveOuter(shocks, column, 1);
        for (int factor = 0; factor < model.Factors; factor++)
        {
            for (int state = 0; state < column.Length; state++)
            {
                Elementwise.Scale(
                    column[state],
                    model.Loadings(factor),
                    errors.Of(forecast.Latents.Rows + factor, state)
                );
            }
        }

        for (int i = 0; i < target.States; i++)
        {
            for (int j = i; j < target.States && shocks[i, i] > 0; j++)
            {
                Elementwise.AddScaled(target.Own(i, j), shocks[i, j], model.SquaredLoadings);
            }
        }
    }

    private static void RemoveOuter(Matrix square, double[] vector, double scale)
    {
        for (int i = 0; i < vector.Length; i++)
        {
            Elementwise.AddScaled(square.Row(i), -scale * vector[i], vector);
        }
    }
}
