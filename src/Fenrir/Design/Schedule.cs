namespace Fenrir;

/// <summary>A point on a series' time line: a sample, or a time at which the states are wanted.</summary>
internal sealed record Stop(Occasion Occasion, bool Observed);

/// <summary>
/// The steps that a filter takes through all series, with what does not depend on the parameters worked out.
/// </summary>
internal sealed class Schedule : IStepPlan
{
    /// <summary>Steps beyond this are refused before any memory is taken.</summary>
    public const int MostSteps = 5_000_000;

    private readonly List<(SeriesRun Series, double Start, double End)> transitions = [];

    /// <param name="space">The model.</param>
    /// <param name="clocks">The clock of each series.</param>
    /// <param name="stops">In order of series, then time.</param>
    public Schedule(StateSpace space, IReadOnlyDictionary<string, SeriesClock> clocks, Stop[] stops)
    {
        int states = space.States;

        // Drawing states keeps three Q × Q matrices for each step, in one array.
        if (stops.Length > MostSteps || 3L * stops.Length * states * states > int.MaxValue / 2)
        {
            throw new InputException(words =>
                $"{Wording.Count(stops.Length, "step")} of {Wording.Count(states, "state")} are past the limit. "
                + $"Use fewer times ({words(Setting.Where)}, no {words(Setting.EveryStep)}) or a smaller model."
            );
        }

        Space = space;
        Stops = stops;
        Observations = new double[stops.Length * states];
        Gammas = new double[stops.Length];
        Kinds = new int[stops.Length];
        ObservationVariances = new double[stops.Length];
        var kinds = new Dictionary<TransitionKey, int>();
        var runs = new List<SeriesRun>();
        int firstStep = 0;
        foreach (IGrouping<string, Stop> own in stops.GroupBy(stop => stop.Occasion.Series))
        {
            var series = new SeriesRun(
                own.Key,
                clocks[own.Key],
                space.Start(own.Key),
                firstStep,
                Steps: own.Count(),
                FirstSample: Samples,
                Samples: own.Count(stop => stop.Observed),
                StartPoint: firstStep + runs.Count
            );
            Lay(series, kinds);
            runs.Add(series);
            firstStep = series.EndStep;
            Samples += series.Samples;
        }

        Series = [.. runs];
    }

    public StateSpace Space { get; }

    public ParameterLayout Parameters => Space.Parameters;

    public int States => Space.States;

    public int ScratchLength => Space.ScratchLength;

    public Stop[] Stops { get; }

    public SeriesRun[] Series { get; }

    /// <summary>N.</summary>
    public int Samples { get; }

    /// <summary>F for each step.</summary>
    public double[] Observations { get; }

    /// <summary>γ for each step, with or without a sample.</summary>
    public double[] Gammas { get; }

    /// <summary>γ as the filter takes it: infinite without a sample.</summary>
    public double[] ObservationVariances { get; }

    /// <summary>For each step, which G and W it has. Steps of one length share theirs.</summary>
    public int[] Kinds { get; }

    public int KindCount => transitions.Count;

    /// <summary>The steps, and each series' initial state before them.</summary>
    public int Points => Stops.Length + Series.Length;

    /// <summary>F of one step.</summary>
    public Span<double> ObservationAt(int step) => Observations.AsSpan(step * Space.States, Space.States);

    /// <summary>The distinct weights of a state in F, over the steps of some series.</summary>
    public double[] WeightsOf(IEnumerable<SeriesRun> series, int state) =>
        [
            .. series
                .SelectMany(run => Enumerable.Range(run.FirstStep, run.Steps))
                .Select(step => ObservationAt(step)[state])
                .Distinct(),
        ];

    /// <summary>Every step, with the place of its series.</summary>
    public IEnumerable<(int Series, int Step)> Steps() =>
        Series.SelectMany((run, series) => Enumerable.Range(run.FirstStep, run.Steps).Select(step => (series, step)));

    public IEnumerable<(int Series, int Step)> StepsInOrderOfTime() =>
        Steps().OrderBy(at => Stops[at.Step].Occasion.Time.Value);

    public void Evaluate(ReadOnlySpan<double> parameters, Span<double> g, Span<double> w, Span<double> scratch)
    {
        int square = Space.States * Space.States;
        for (int kind = 0; kind < transitions.Count; kind++)
        {
            Evaluate(kind, parameters, g.Slice(kind * square, square), w.Slice(kind * square, square), scratch);
        }
    }

    /// <summary>Writes G and W for one kind of step.</summary>
    public void Evaluate(
        int kind,
        ReadOnlySpan<double> parameters,
        Span<double> g,
        Span<double> w,
        Span<double> scratch
    )
    {
        (SeriesRun series, double start, double end) = transitions[kind];
        Space.Move(series.Name, series.Clock, start, end, parameters, g, w, scratch);
    }

    private static double PositionOf(Occasion at, SeriesClock clock)
    {
        // Before a series begins, its own states are its initial ones.
        double position = Math.Max(0, clock.Position(at.Time));
        return position <= SeriesClock.LastPosition
            ? position
            : throw new InputException(
                $"The time of {at} is more than 10^15 steps after the series begins. Check it, or choose a longer step."
            );
    }

    private void Lay(SeriesRun series, Dictionary<TransitionKey, int> kinds)
    {
        double before = 0;
        for (int step = series.FirstStep; step < series.EndStep; step++)
        {
            Occasion at = Stops[step].Occasion;
            double position = PositionOf(at, series.Clock);
            Gammas[step] = Space.Observe(at.Series, at.Time, position, at.Covariates, ObservationAt(step));
            ObservationVariances[step] = Stops[step].Observed ? Gammas[step] : double.PositiveInfinity;
            TransitionKey key = Space.KeyOf(series.Name, series.Clock, before, position);
            if (kinds.TryAdd(key, transitions.Count))
            {
                transitions.Add((series, before, position));
            }

            Kinds[step] = kinds[key];
            before = position;
        }
    }
}
