namespace Fenrir;

/// <summary>A point on a series' time line: a sample, or a time at which the states are wanted.</summary>
internal sealed record Stop(Occasion Occasion, bool Observed);

/// <summary>The steps that a filter takes through all series, with what does not depend on the parameters worked out.</summary>
internal sealed class Schedule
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
        if (stops.Length > MostSteps || 3L * stops.Length * states * states > int.MaxValue / 2)
        {
            throw new InputException(words =>
                $"{Wording.Count(stops.Length, "step")} of {Wording.Count(states, "state")} are past the limit. Use fewer times ({words(Setting.Where)}, no {words(Setting.EveryStep)}) or a smaller model."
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
        for (int first = 0, end; first < stops.Length; first = end)
        {
            string name = stops[first].Occasion.Series;
            int samples = 0;
            for (end = first; end < stops.Length && stops[end].Occasion.Series == name; end++)
            {
                samples += stops[end].Observed ? 1 : 0;
            }

            runs.Add(
                new SeriesRun(
                    name,
                    clocks[name],
                    space.Start(name),
                    first,
                    end - first,
                    Samples,
                    samples,
                    first + runs.Count
                )
            );
            Samples += samples;
            Lay(runs[^1], kinds);
        }

        Series = [.. runs];
    }

    public StateSpace Space { get; }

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

    public int[] Kinds { get; }

    public int KindCount => transitions.Count;

    /// <summary>The steps, and each series' initial state before them.</summary>
    public int Points => Stops.Length + Series.Length;

    /// <summary>Writes G and W for every kind of step.</summary>
    public void Evaluate(ReadOnlySpan<double> parameters, Span<double> g, Span<double> w, Span<double> scratch)
    {
        int square = Space.States * Space.States;
        for (int kind = 0; kind < transitions.Count; kind++)
        {
            (SeriesRun series, double start, double end) = transitions[kind];
            Space.Move(
                series.Name,
                series.Clock,
                start,
                end,
                parameters,
                g.Slice(kind * square, square),
                w.Slice(kind * square, square),
                scratch
            );
        }
    }

    private void Lay(SeriesRun series, Dictionary<TransitionKey, int> kinds)
    {
        double before = 0;
        for (int step = series.FirstStep; step < series.FirstStep + series.Steps; step++)
        {
            Occasion at = Stops[step].Occasion;
            double position = series.Clock.Position(at.Time);
            if (!(position >= 1 && position <= 1e15))
            {
                throw new InputException(
                    position < 1
                        ? $"The time of {at} is before that series begins, at {series.Clock.First}. Ask for that time or a later one."
                        : $"The time of {at} is more than 10^15 steps after the series begins. Check it, or choose a longer step."
                );
            }

            Gammas[step] = Space.Observe(
                at.Series,
                at.Time,
                position,
                at.Covariates,
                Observations.AsSpan(step * Space.States, Space.States)
            );
            ObservationVariances[step] = Stops[step].Observed ? Gammas[step] : double.PositiveInfinity;
            TransitionKey key = Space.KeyOf(series.Name, series.Clock, before, position);
            if (!kinds.TryGetValue(key, out Kinds[step]))
            {
                Kinds[step] = kinds[key] = transitions.Count;
                transitions.Add((series, before, position));
            }

            before = position;
        }
    }
}
