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
        update = new SampleUpdate(problem.Ratios);
        stack = new SeriesStack(problem, fit.Design, directions: 0, problem.Ratios);
        mean = new Matrix(stack.Belief.States, problem.Ratios);
        covariance = new Matrix(mean.Rows, mean.Rows);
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
        double[] covarianceWithSignal = new double[mean.Rows];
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
        for (int i = 0; i < mean.Rows; i++)
        {
            Elementwise.AddScaled(mean.Row(i), covarianceWithSignal[i] / q, update.Error);
            Elementwise.AddScaled(
                covariance.Row(i),
                -update.Information * covarianceWithSignal[i] / q,
                covarianceWithSignal
            );
        }

        Store(mean.Span, covariance.Span);
        stack.Close(row.Occasion.Series, row.Occasion.Time);
    }

    private void StartFromFit(CancellationToken cancellation)
    {
        int states = problem.Space.States;
        var drawn = stack.FittedPoints.ToDictionary(
            point => point,
            _ => new Matrix(start.Draws * states, mean.Columns)
        );
        foreach ((int draw, Uncollapser passes) in start.Replay(stack.FittedSchedule, cancellation).Index())
        {
            foreach ((int point, Matrix kept) in drawn)
            {
                Matrix.Copy(passes.StatesAt(point), kept.RowRange(draw * states, states));
            }
        }

        double[] prior = new double[states * states];
        problem.Space.Start("").WriteVariance(problem.Space.Parameters, start.Parameters, prior);
        stack.Start(
            series => WriteFitted(series.Select(own => (drawn[own.Point], own.Places))),
            (state, place) => stack.Belief.Own(place, place).Fill(prior[state * (states + 1)]),
            cancellation
        );
    }

    private void WriteFitted(IEnumerable<(Matrix Drawn, int[] Places)> series)
    {
        var average = new StateAverage(mean.Rows, mean.Columns, start.Draws);
        foreach ((Matrix drawn, int[] places) in series.Reverse())
        {
            for (int row = 0; row < drawn.Rows; row++)
            {
                drawn.Row(row).CopyTo(average.Drawn(row / places.Length).Row(places[row % places.Length]));
            }
        }

        average.Settle(start.Sigma);
        Store(new(average.Mean, mean.Rows, mean.Columns), new(average.RowCovariance, mean.Rows, mean.Rows));
    }

    /// <summary>Opens a series, moves the copies that it reads, and returns the places of its states.</summary>
    private int[] MoveTo(string series, TimePoint time)
    {
        CopyMove[] moves = stack.Open(series, time);
        Load();
        foreach ((int first, StateSpace space, Passage passage) in moves)
        {
            double[] g = new double[space.States * space.States];
            double[] w = new double[g.Length];
            passage.Move(space, start.Parameters, g, w, new double[space.ScratchLength]);
            MoveCopy(first, space.States, g, w);
        }

        return stack.PlacesOf(series);
    }

    /// <summary>The stack has a covariance for each log-ratio, and here all of them are C.</summary>
    private void Load()
    {
        for (int i = 0; i < mean.Rows; i++)
        {
            stack.Belief.Mean(i).CopyTo(mean.Row(i));
            for (int j = 0; j < mean.Rows; j++)
            {
                covariance[i, j] = stack.Belief.Own(i, j)[0];
            }
        }
    }

    private void Store(MatrixSpan means, MatrixSpan rowCovariance)
    {
        for (int i = 0; i < mean.Rows; i++)
        {
            means.Row(i).CopyTo(stack.Belief.Mean(i));
            for (int j = 0; j < mean.Rows; j++)
            {
                stack.Belief.Own(i, j).Fill(rowCovariance.Row(i)[j]);
            }
        }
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
