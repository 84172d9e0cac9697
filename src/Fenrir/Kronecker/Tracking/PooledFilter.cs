namespace Fenrir;

/// <summary>
/// The tracker's filter for all series of a table at once, where they share states, so that each sample tells every
/// series something. It goes on from a fit of the table's earlier samples, in order of time.
/// </summary>
internal sealed class PooledFilter : IForecaster
{
    private readonly Problem problem;
    private readonly TrackerStart start;
    private readonly SeriesStack stack;
    private readonly SampleUpdate update;
    private readonly Dictionary<CountRow, int> samplePlaces;
    private readonly Matrix mean;
    private readonly Matrix covariance;

    /// <param name="problem">The whole table.</param>
    /// <param name="fit">A fit of its rows up to some time.</param>
    /// <param name="cancellation">Stops the work.</param>
    public PooledFilter(Problem problem, FitRecord fit, CancellationToken cancellation)
    {
        this.problem = problem;
        samplePlaces = problem
            .Observed.Index()
            .DistinctBy(row => row.Item)
            .ToDictionary(row => row.Item, row => row.Index);
        start = new TrackerStart(fit, cancellation);
        stack = new SeriesStack(problem, fit.Design);
        update = new SampleUpdate(problem.Ratios);
        mean = new Matrix(stack.States, problem.Ratios);
        covariance = new Matrix(stack.States, stack.States);
        StartFromFit(cancellation);
    }

    public IForecast Of(string series, TimePoint time)
    {
        int[] places = MoveTo(series, time);
        double[] ownMean = [.. places.SelectMany(place => mean.Row(place).ToArray())];
        double[] ownCovariance = [.. places.SelectMany(row => places.Select(column => covariance[row, column]))];
        var state = new TrackerState(ownMean, ownCovariance)
        {
            Series = series,
            Clock = problem.Clocks[series],
            Time = time,
        };
        return new KroneckerFilter(start.Snapshot(state), adapts: false);
    }

    /// <summary>Works a sample in, by equation (T5) of docs/mathematics.md on the whole stack.</summary>
    public void Take(CountRow row)
    {
        int sample = samplePlaces[row];
        int[] places = MoveTo(row.Occasion.Series, row.Occasion.Time);
        ReadOnlySpan<double> f = problem.Schedule.ObservationAt(sample);
        double[] signal = new double[problem.Ratios];
        double[] covarianceWithSignal = new double[stack.States];
        for (int i = 0; i < places.Length; i++)
        {
            Elementwise.AddScaled(signal, f[i], mean.Row(places[i]));
            Elementwise.AddScaled(covarianceWithSignal, f[i], covariance.Row(places[i]));
        }

        double q =
            problem.Schedule.Gammas[sample]
            + Elementwise.Dot(f, Array.ConvertAll(places, place => covarianceWithSignal[place]));
        Unasked.Hide(row.Unasked.AsSpan(), signal);
        update.Solve(new NormalForecast(signal, q, start.Sigma.Precision), row.Counts.AsSpan(), row.Total);
        for (int i = 0; i < stack.States; i++)
        {
            Elementwise.AddScaled(mean.Row(i), covarianceWithSignal[i] / q, update.Error);
            Elementwise.AddScaled(
                covariance.Row(i),
                -update.Information * covarianceWithSignal[i] / q,
                covarianceWithSignal
            );
        }
    }

    /// <summary>
    /// Takes the copies that the fit has seen from its draws at its last time, and the rest from the prior.
    /// </summary>
    private void StartFromFit(CancellationToken cancellation)
    {
        var average = new StateAverage(stack.States, problem.Ratios, start.Draws);
        foreach ((int draw, Uncollapser drawn) in start.Replay(stack.FittedSchedule, cancellation).Index())
        {
            foreach ((int point, int[] places) in stack.Begun)
            {
                foreach ((int state, int place) in places.Index())
                {
                    drawn.StatesAt(point).Row(state).CopyTo(average.Drawn(draw).Row(place));
                }
            }
        }

        average.Settle(start.Sigma);
        Matrix.Copy(new MatrixSpan(average.Mean, stack.States, problem.Ratios), mean.Span);
        Matrix.Copy(new MatrixSpan(average.RowCovariance, stack.States, stack.States), covariance.Span);
        double[] prior = new double[stack.States * stack.States];
        stack.Prior().WriteVariance(problem.Space.Parameters, start.Parameters, prior);
        foreach (int place in stack.Unseen)
        {
            covariance[place, place] = prior[place * (stack.States + 1)];
        }
    }

    /// <summary>Moves the copies that a series reads, and returns the places of its states.</summary>
    private int[] MoveTo(string series, TimePoint time)
    {
        foreach ((int first, StateSpace space, Passage passage) in stack.MovesTo(series, time))
        {
            double[] g = new double[space.States * space.States];
            double[] w = new double[g.Length];
            passage.Move(space, start.Parameters, g, w, new double[space.ScratchLength]);
            MoveCopy(first, space.States, g, w);
        }

        stack.Reach(series, time);
        return stack.PlacesOf(series);
    }

    /// <summary>M ← G M and C ← G C G' + W, where G and W touch one copy alone.</summary>
    private void MoveCopy(int first, int size, double[] g, double[] w)
    {
        var movedMean = new Matrix(size, mean.Columns);
        RowProducts.Transform(g, mean.RowRange(first, size), movedMean.Span);
        Matrix.Copy(movedMean.Span, mean.RowRange(first, size));

        // The copy's own block takes G from both sides, and the rest of its rows and columns from one.
        double[] own = Matrix.Flatten(Matrix.ToArray(covariance.Span.Block(first, first, size, size))).ToArray();
        SmallMatrix.Propagate(size, g, own, w, own, new double[size * size]);
        var movedRows = new Matrix(size, covariance.Columns);
        RowProducts.Transform(g, covariance.RowRange(first, size), movedRows.Span);
        Matrix.Copy(new MatrixSpan(own, size, size), movedRows.Span.Block(0, first, size, size));
        Matrix.Copy(movedRows.Span, covariance.RowRange(first, size));
        Matrix.Transpose(movedRows.Span, covariance.Span.Block(0, first, covariance.Rows, size));
    }
}
