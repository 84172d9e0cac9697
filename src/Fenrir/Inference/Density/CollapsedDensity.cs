namespace Fenrir;

/// <summary>ln p(Y, η) with Θ and Σ integrated out, and its exact gradient, on striped logits. One thread's workspace; nothing allocates.</summary>
internal sealed class CollapsedDensity
{
    private readonly Problem problem;
    private readonly StripedData data;
    private readonly FilterGains gains;
    private readonly StripedFilter filter;
    private readonly ScatterFactor scatter;
    private readonly Matrix stripedGains;
    private readonly Matrix scratch;
    private readonly Matrix? priorMean;
    private readonly double[] parameters;
    private readonly double[] meanScratch;
    private readonly bool transitionsAreLearned;
    private double logNormaliser;

    public CollapsedDensity(Problem problem, ReadOnlySpan<double> parameters)
    {
        this.problem = problem;
        data = problem.Striped;
        gains = new FilterGains(problem.Schedule);
        gains.SetParameters(problem.Space.Parameters.Central());
        filter = data.NewFilter(gains);
        scatter = ScatterFactor.For(problem);
        stripedGains = new Matrix(1, filter.GainsLength);
        scratch = new Matrix(2, data.Slots);
        transitionsAreLearned = Array.Exists(problem.Space.Parameters.Priors, prior => prior.Kind == PriorKind.Beta);
        (priorMean, meanScratch) = data.HasPriorMean
            ? (new Matrix(problem.Ratios, data.Slots), new double[2 * problem.Space.States * problem.Ratios])
            : (null, []);
        LoadPriorMean();
        this.parameters = new double[parameters.Length];
        SetParameters(parameters);
    }

    public Problem Problem => problem;

    public ReadOnlySpan<double> Parameters => parameters;

    public double Scale => problem.Space.Parameters.ScaleIn(parameters);

    /// <summary>E, right after <see cref="LogPrior"/> on a problem that is not wide.</summary>
    public Matrix Errors => scatter.Errors;

    /// <summary>How many gradients have been taken.</summary>
    public long Gradients { get; private set; }

    /// <summary>The likelihood's part of the last <see cref="Evaluate"/>.</summary>
    public double LogLikelihood { get; private set; }

    [MethodImpl(Jit.Hot)]
    public void SetParameters(ReadOnlySpan<double> values)
    {
        if (values.SequenceEqual(parameters))
        {
            return;
        }

        if (!problem.Space.Parameters.GiveSameFilter(values, parameters) || logNormaliser == 0)
        {
            gains.SetParameters(values);
            if (transitionsAreLearned)
            {
                filter.LoadSteps(gains.AllSteps);
                LoadPriorMean();
            }

            filter.LoadGains(gains.Gains, gains.ForecastVariances, stripedGains.Row(0));
        }

        values.CopyTo(parameters);
        Span<double> logs = scratch.Flat[..problem.Samples];
        Elementwise.Log(gains.ForecastVariances, logs);
        logNormaliser =
            data.LogConstant
            - (0.5 * problem.Ratios * Elementwise.Sum(logs))
            + (0.5 * problem.Space.DegreesOfFreedom * (data.ShapeLogDeterminant + (problem.Ratios * Math.Log(Scale))));
    }

    /// <summary>ln p(η), which is also the likelihood of the parameters. NaN if the arithmetic breaks down.</summary>
    [MethodImpl(Jit.Hot)]
    public double LogPrior(ReadOnlySpan<double> logits)
    {
        int slots = data.Slots;
        int ratios = problem.Ratios;
        ReadOnlySpan<double> reference = logits.Slice(ratios * slots, slots);
        ReadOnlySpan<double> table = stripedGains.Row(0);
        for (int d = 0; d < ratios; d++)
        {
            ReadOnlySpan<double> row = logits.Slice(d * slots, slots);
            Span<double> errors = scatter.Errors.Row(d);
            if (priorMean is not null)
            {
                Elementwise.Combine(-1, priorMean.Row(d), row, errors);
                row = errors;
            }

            filter.Forward(table, row, reference, errors);
        }

        return logNormaliser - (0.5 * problem.PosteriorDegreesOfFreedom * scatter.Factor(Scale));
    }

    /// <summary>ln p(Y, η) alone. The gradient's room is needed all the same, and is left undefined.</summary>
    public double Value(Span<double> logits, Span<double> gradient)
    {
        LogLikelihood = Softmax.LogLikelihood(
            new(logits, problem.Categories, data.Slots),
            data.Counts.Span,
            data.Totals.Flat,
            new(gradient, problem.Categories, data.Slots),
            scratch.Flat
        );
        return LogLikelihood + LogPrior(logits);
    }

    [MethodImpl(Jit.Hot)]
    public double Evaluate(Span<double> logits, Span<double> gradient)
    {
        int slots = data.Slots;
        int ratios = problem.Ratios;
        Gradients++;
        double value = Value(logits, gradient);
        double weight = problem.PosteriorDegreesOfFreedom;
        if (double.IsNaN(value))
        {
            return value;
        }

        Matrix solved = scatter.Solve();
        ReadOnlySpan<double> table = stripedGains.Row(0);
        Span<double> reference = gradient.Slice(ratios * slots, slots);
        for (int d = 0; d < ratios; d++)
        {
            Span<double> row = solved.Row(d);
            filter.Backward(table, row);
            Elementwise.AddScaled(gradient.Slice(d * slots, slots), -weight, row);
            Elementwise.AddScaled(reference, weight, row);
        }

        return value;
    }

    /// <summary>After <see cref="Evaluate"/>: c_d, the precision that the prior gives each category's logit.</summary>
    public void PriorPrecisions(Span<double> target)
    {
        scatter.InverseDiagonal(target);
        Elementwise.Scale(problem.PosteriorDegreesOfFreedom, target, target);
    }

    /// <summary>n π in every cell, which is also the likelihood's curvature.</summary>
    [MethodImpl(Jit.Hot)]
    public void ExpectedCounts(ReadOnlySpan<double> logits, Matrix target)
    {
        logits.CopyTo(target.Flat);
        Softmax.InPlace(target.Span, scratch.Flat);
        for (int d = 0; d < target.Rows; d++)
        {
            Elementwise.Multiply(1, target.Row(d), data.Totals.Flat, target.Row(d));
        }
    }

    /// <summary>F'G…G M₀ at each sample.</summary>
    private void LoadPriorMean()
    {
        int states = problem.Space.States;
        int ratios = problem.Ratios;
        foreach (SeriesRun series in priorMean is null ? [] : problem.Schedule.Series)
        {
            MatrixSpan mean = new(meanScratch, states, ratios);
            MatrixSpan next = new(meanScratch.AsSpan(states * ratios), states, ratios);
            series.Start.Mean.CopyTo(meanScratch, 0);
            for (int t = series.FirstStep; t < series.FirstStep + series.Steps; t++)
            {
                Dense.Multiply(
                    new(gains.Transitions.AsSpan(problem.Schedule.Kinds[t] * states * states), states, states),
                    mean,
                    next
                );
                Matrix.Copy(next, mean);
                Dense.Multiply(
                    new(problem.Schedule.Observations.AsSpan(t * states), 1, states),
                    mean,
                    next.Block(0, 0, 1, ratios)
                );
                for (int d = 0; d < ratios; d++)
                {
                    priorMean![d, data.SlotOf[t]] = next[0, d];
                }
            }
        }
    }
}
