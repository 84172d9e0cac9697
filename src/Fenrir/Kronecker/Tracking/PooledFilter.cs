namespace Fenrir;

/// <summary>
/// The tracker's filter for all series of a table at once, where they share states, so that each sample tells every
/// series something. It goes on from a fit of the table's earlier samples, in order of time.
/// </summary>
internal sealed class PooledFilter : IForecaster
{
    /// <summary>
    /// Each sample costs the square of this, and past it the fit's draws leave their covariance too rough.
    /// </summary>
    private const int MostStates = 2000;

    private readonly Problem problem;
    private readonly TrackerStart start;
    private readonly StateProcess[] processes;
    private readonly StateStack stack;
    private readonly SampleUpdate update;

    /// <summary>The time that each copy has reached, by its first state. One that is missing is at its start.</summary>
    private readonly Dictionary<int, TimePoint> reached = [];
    private readonly Dictionary<string, int> seriesPlaces;
    private readonly Dictionary<CountRow, int> samplePlaces;
    private readonly Matrix mean;
    private readonly Matrix covariance;

    /// <param name="problem">The whole table.</param>
    /// <param name="fit">A fit of its rows up to some time.</param>
    /// <param name="cancellation">Stops the work.</param>
    public PooledFilter(Problem problem, FitRecord fit, CancellationToken cancellation)
    {
        this.problem = problem;
        seriesPlaces = problem.Schedule.Series.Index().ToDictionary(run => run.Item.Name, run => run.Index);
        samplePlaces = problem
            .Observed.Index()
            .DistinctBy(row => row.Item)
            .ToDictionary(row => row.Item, row => row.Index);
        start = new TrackerStart(fit, cancellation);
        processes = StateProcess.Split(problem.Schedule, problem.CommonClock);
        stack = new StateStack(processes);
        Require.InRange(
            stack.States,
            1,
            MostStates,
            "The number of states of all series, for scoring a model that shares some,"
        );
        update = new SampleUpdate(problem.Ratios);
        mean = new Matrix(stack.States, problem.Ratios);
        covariance = new Matrix(stack.States, stack.States);
        StartFrom(fit.Problem, cancellation);
    }

    public IForecast Of(string series, TimePoint time)
    {
        int[] places = MoveTo(seriesPlaces[series], time);
        double[] ownMean = [.. places.SelectMany(place => mean.Row(place).ToArray())];
        double[] ownCovariance = [.. places.SelectMany(row => places.Select(column => covariance[row, column]))];
        SeriesRun run = problem.Schedule.Series[seriesPlaces[series]];
        var state = new TrackerState(ownMean, ownCovariance) { Clock = run.Clock, Time = time };
        return new KroneckerFilter(start.Snapshot(run.Name, state), adapts: false);
    }

    /// <summary>Works a sample in, by equation (T5) of docs/mathematics.md on the whole stack.</summary>
    public void Take(CountRow row)
    {
        int sample = samplePlaces[row];
        int[] places = MoveTo(seriesPlaces[row.Occasion.Series], row.Occasion.Time);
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
    private void StartFrom(Problem training, CancellationToken cancellation)
    {
        TimePoint end = training.Counts.Rows.Max(row => row.Occasion.Time);
        (int Series, Occasion Last)[] begun =
        [
            .. from series in problem.Schedule.Series.Index()
            let last = training.Counts.Rows.LastOrDefault(row => row.Occasion.Series == series.Item.Name)
            where last is not null
            select (series.Index, new Occasion(end, series.Item.Name, last.Occasion.Covariates)),
        ];
        var timeline = new Timeline(training, Array.ConvertAll(begun, series => series.Last));
        int[][] placesBySeries = Array.ConvertAll(begun, series => stack.PlacesOf(series.Series));
        var average = new StateAverage(stack.States, problem.Ratios, start.Draws);
        foreach ((int draw, Uncollapser drawn) in start.Replay(timeline.Schedule, cancellation).Index())
        {
            for (int i = 0; i < placesBySeries.Length; i++)
            {
                foreach ((int state, int place) in placesBySeries[i].Index())
                {
                    drawn.StatesAt(timeline.Points[i]).Row(state).CopyTo(average.Drawn(draw).Row(place));
                }
            }
        }

        average.Settle(start.Sigma);
        Matrix.Copy(new MatrixSpan(average.Mean, stack.States, problem.Ratios), mean.Span);
        Matrix.Copy(new MatrixSpan(average.RowCovariance, stack.States, stack.States), covariance.Span);
        double[] prior = new double[stack.States * stack.States];
        stack.Start().WriteVariance(problem.Space.Parameters, start.Parameters, prior);
        foreach (int place in Enumerable.Range(0, stack.States).Except(placesBySeries.SelectMany(own => own)))
        {
            covariance[place, place] = prior[place * (stack.States + 1)];
        }

        foreach ((int first, _, _) in begun.SelectMany(series => CopiesOf(series.Series)))
        {
            reached[first] = end;
        }
    }

    private IEnumerable<(int FirstState, StateSpace Space, SeriesRun Run)> CopiesOf(int series) =>
        from process in processes.Index()
        where process.Item.WholeStates.Length > 0
        let first = stack.FirstOf(process.Index, process.Item.CopyOf[series])
        select (first, process.Item.Schedule.Space, process.Item.CopyFor(series));

    /// <summary>Moves the copies that a series reads, and returns the places of its states.</summary>
    private int[] MoveTo(int series, TimePoint time)
    {
        foreach ((int first, StateSpace space, SeriesRun run) in CopiesOf(series))
        {
            int size = space.States;
            double[] g = new double[size * size];
            double[] w = new double[size * size];
            double from = reached.TryGetValue(first, out TimePoint last) ? run.Clock.Position(last) : 0;
            double[] scratch = new double[space.ScratchLength];
            space.Move(run.Name, run.Clock, from, run.Clock.Position(time), start.Parameters, g, w, scratch);
            MoveCopy(first, size, g, w);
            reached[first] = time;
        }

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
