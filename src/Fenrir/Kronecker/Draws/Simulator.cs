namespace Fenrir;

/// <summary>Runs a model forwards from its prior, on the rows of a table.</summary>
internal sealed class Simulator(Design design) : ISimulator
{
    private readonly Schedule schedule = new(
        design.Space,
        design.Clocks,
        [.. design.Counts.Rows.Select(row => new Stop(row.Occasion, false))]
    );

    /// <summary>Draws the parameters, then Σ, then each series' states and counts in order of time.</summary>
    public Simulation Run(RandomSource random, CancellationToken cancellation)
    {
        StateSpace space = design.Space;
        int size = space.States;
        int ratios = space.Ratios;
        double[] parameters = DrawParameters(ref random);
        var gains = new FilterGains(schedule);
        gains.SetParameters(parameters);
        Matrix root = DrawCovarianceRoot(ref random, parameters);

        if (space.Model.SharesStates)
        {
            return RunShared(ref random, parameters, root, cancellation);
        }

        var disturbances = new Disturbances(root, size);
        var states = new Matrix(schedule.Stops.Length * size, ratios);
        var start = new Matrix(size, ratios);
        double[] startVariance = new double[size * size];
        var noise = new Matrix(1, ratios);
        var rows = new List<CountRow>();
        foreach (SeriesRun series in schedule.Series)
        {
            MatrixSpan before = start.Span;
            Matrix.Copy(new MatrixSpan(series.Start.Mean, size, ratios), before);
            series.Start.WriteVariance(space.Parameters, parameters, startVariance);
            disturbances.Add(ref random, startVariance, before);
            for (int t = series.FirstStep; t < series.EndStep; t++)
            {
                cancellation.ThrowIfCancellationRequested();
                MatrixSpan now = states.RowRange(t * size, size);
                Dense.Multiply(gains.TransitionAt(t), before, now);
                disturbances.Add(ref random, gains.AllSteps.W(t), now);

                noise.Flat.Clear();
                disturbances.Add(ref random, [1], noise.Span);
                CountRow like = design.Counts.Rows[t];
                rows.Add(
                    SimulatedSample.Draw(ref random, like, gains.AllSteps.F(t), now, schedule.Gammas[t], noise.Row(0))
                );
                before = now;
            }
        }

        return new Simulation(design.Space, rows, parameters, () => root, states);
    }

    /// <summary>Series that share states cannot be run one after another, so all states are drawn first.</summary>
    private Simulation RunShared(
        ref RandomSource random,
        double[] parameters,
        Matrix root,
        CancellationToken cancellation
    )
    {
        int size = design.Space.States;
        var prior = new JointPrior(schedule, design.CommonClock);
        var white = new Matrix(prior.NoiseRows + schedule.Stops.Length, design.Ratios);
        Matrix noise = white.Copy();
        Variates.Normal(ref random, white.Flat);
        Dense.MultiplyByUpper(white.Span, root.Span, noise.Span);
        prior.Simulate(parameters, noise);
        var byPoint = new Matrix(schedule.Points * size, design.Ratios);
        prior.WriteStates(byPoint);

        var states = new Matrix(schedule.Stops.Length * size, design.Ratios);
        var rows = new List<CountRow>();
        foreach ((int series, int t) in schedule.Steps())
        {
            cancellation.ThrowIfCancellationRequested();
            MatrixSpan now = states.RowRange(t * size, size);
            Matrix.Copy(byPoint.RowRange(schedule.Series[series].PointAfter(t) * size, size), now);
            ReadOnlySpan<double> ownNoise = noise.Row(prior.NoiseRows + t);
            rows.Add(
                SimulatedSample.Draw(
                    ref random,
                    design.Counts.Rows[t],
                    schedule.ObservationAt(t),
                    now,
                    schedule.Gammas[t],
                    ownNoise
                )
            );
        }

        return new Simulation(design.Space, rows, parameters, () => root, states);
    }

    private double[] DrawParameters(ref RandomSource random)
    {
        ParameterLayout layout = design.Space.Parameters;
        double[] parameters = new double[layout.Count];
        for (int i = 0; i < parameters.Length; i++)
        {
            parameters[i] = layout.Priors[i].Draw(ref random);
        }

        return parameters;
    }

    /// <summary>R, with R'R = Σ ~ InverseWishart(Ξ, ν).</summary>
    private Matrix DrawCovarianceRoot(ref RandomSource random, double[] parameters)
    {
        StateSpace space = design.Space;
        var root = new Matrix(space.Ratios, space.Ratios);
        space.Model.Covariance.Write(space.Parameters.ScaleIn(parameters), root.Span);
        if (!Dense.TryCholesky(root.Span))
        {
            throw Breakdown.At("the simulated scale of the covariance");
        }

        var workspace = new Matrix(space.Ratios, space.Ratios);
        Variates.InverseWishartRoot(ref random, space.DegreesOfFreedom, root.Span, workspace.Span);
        return root;
    }

    /// <summary>Draws of MatrixNormal(0, V, Σ) for one Σ, and any V of up to so many rows.</summary>
    private sealed class Disturbances(Matrix covarianceRoot, int mostRows)
    {
        private readonly double[] rowRoot = new double[mostRows * mostRows];
        private readonly double[] workspace = new double[2 * mostRows * covarianceRoot.Rows];

        public void Add(ref RandomSource random, ReadOnlySpan<double> rowVariance, MatrixSpan target)
        {
            rowVariance.CopyTo(rowRoot);
            SmallMatrix.SemidefiniteRoot(target.Rows, rowRoot);
            var rows = new MatrixSpan(rowRoot, target.Rows, target.Rows);
            Variates.MatrixNormal(ref random, rows, covarianceRoot.Span, target, workspace);
        }
    }
}
