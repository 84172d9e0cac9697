namespace Fenrir;

/// <summary>Runs a model forwards from its prior, on the rows of a table.</summary>
internal sealed class Simulator(Problem design)
{
    private readonly Schedule schedule = new(
        design.Space,
        design.Clocks,
        [.. design.Counts.Rows.Select(row => new Stop(row.Occasion, false))]
    );

    /// <summary>Draws counts about a signal: η = F'Θ + √γ noise.</summary>
    public static CountRow Observe(
        ref RandomSource random,
        CountRow like,
        ReadOnlySpan<double> f,
        MatrixSpan states,
        double gamma,
        ReadOnlySpan<double> noise
    )
    {
        double[] logits = new double[noise.Length + 1];
        Span<double> ratios = logits.AsSpan(0, noise.Length);
        Elementwise.Scale(Math.Sqrt(gamma), noise, ratios);
        for (int i = 0; i < f.Length; i++)
        {
            Elementwise.AddScaled(ratios, f[i], states.Row(i));
        }

        if (!double.IsFinite(Elementwise.Sum(logits)))
        {
            throw Breakdown.At($"the simulation of {like.Occasion}");
        }

        Composition.Normalise(logits, logits);
        CountSampler.Multinomial(ref random, like.Total, logits);
        return new CountRow(like.Occasion, [.. logits.Select(count => (long)count)]);
    }

    public Simulation Run(RandomSource random)
    {
        StateSpace space = design.Space;
        int size = space.States;
        int ratios = space.Ratios;
        double[] parameters = new double[space.Parameters.Count];
        for (int i = 0; i < parameters.Length; i++)
        {
            parameters[i] = space.Parameters.Priors[i].Draw(ref random);
        }

        var gains = new FilterGains(schedule);
        gains.SetParameters(parameters);
        Matrix root = new(ratios, ratios);
        Matrix states = new(schedule.Stops.Length * size, ratios);
        Matrix noise = new(1, ratios);
        Matrix start = new(size, ratios);
        space.Model.Covariance.Write(space.Parameters.ScaleIn(parameters), root.Span);
        if (!Dense.TryCholesky(root.Span))
        {
            throw Breakdown.At("the simulated scale of the covariance");
        }

        Variates.InverseWishartRoot(ref random, space.DegreesOfFreedom, root.Span, new Matrix(ratios, ratios).Span);
        double[] workspace = new double[2 * size * ratios];
        double[] rowRoot = new double[size * size];
        var rows = new List<CountRow>();
        foreach (SeriesRun series in schedule.Series)
        {
            Matrix.Copy(new MatrixSpan(series.Start.Mean, size, ratios), start.Span);
            Disturb(start.Span, series.Start.Variance);
            for (int t = series.FirstStep; t < series.FirstStep + series.Steps; t++)
            {
                MatrixSpan now = states.Span.Block(t * size, 0, size, ratios);
                MatrixSpan before =
                    t == series.FirstStep ? start.Span : states.Span.Block((t - 1) * size, 0, size, ratios);
                Dense.Multiply(
                    new MatrixSpan(gains.Transitions.AsSpan(schedule.Kinds[t] * size * size), size, size),
                    before,
                    now
                );
                Disturb(now, gains.AllSteps.W(t));
                noise.Flat.Clear();
                Disturb(noise.Span, [1]);
                rows.Add(
                    Observe(
                        ref random,
                        design.Counts.Rows[t],
                        gains.AllSteps.F(t),
                        now,
                        schedule.Gammas[t],
                        noise.Row(0)
                    )
                );
            }
        }

        return new Simulation(space, CountTable.FromRows(space.Categories, rows), parameters, root, states);

        void Disturb(MatrixSpan target, ReadOnlySpan<double> variance)
        {
            variance.CopyTo(rowRoot);
            SmallMatrix.SemidefiniteRoot(target.Rows, rowRoot);
            Variates.MatrixNormal(
                ref random,
                new MatrixSpan(rowRoot, target.Rows, target.Rows),
                root.Span,
                target,
                workspace
            );
        }
    }
}
