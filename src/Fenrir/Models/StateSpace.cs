namespace Fenrir;

/// <summary>
/// A resolved model as the engine sees it: numbered states and parameters, and F, γ, G and W on request.
/// </summary>
internal sealed class StateSpace
{
    private readonly Part[] parts;
    private readonly Intervention[] looseSteps;
    private readonly Intervention[] downWeights;
    private readonly InitialState defaultStart;

    public StateSpace(Model resolved, ImmutableArray<string> categories)
    {
        Model = resolved;
        Categories = categories;
        StateNames = [.. resolved.Starts.SelectMany(start => start.StateNames)];
        Parameters = new ParameterLayout(resolved);
        IEnumerable<Intervention> interventions = resolved.Components.OfType<Intervention>();
        looseSteps =
        [
            .. interventions.Where(part => part.Kind == InterventionKind.LooseStep).OrderBy(part => part.Time),
        ];
        downWeights = [.. interventions.Where(part => part.Kind == InterventionKind.DownWeight)];
        parts = [.. LayParts(resolved)];
        Readout = new StateReadout(parts, StateNames);
        defaultStart = DefaultStart();
        foreach (InitialState start in resolved.InitialStates.All)
        {
            if (start.States != States || start.Mean.Length != defaultStart.Mean.Length)
            {
                throw new InputException(
                    $"The initial mean M₀ is {start.States} × {start.Mean.Length / start.States}. "
                        + $"It must be {States} × {Ratios}: states by categories less one."
                );
            }
        }
    }

    private StateSpace(StateSpace whole, Part[] kept)
    {
        Model = whole.Model;
        Categories = whole.Categories;
        Parameters = whole.Parameters;
        int[] states = [.. kept.SelectMany(part => Enumerable.Range(part.FirstState, part.States))];

        // A filter needs a state, so where none is kept there is one that stays at 0.
        StateNames = states.Length == 0 ? ["none"] : [.. states.Select(state => whole.StateNames[state])];
        parts = Array.ConvertAll(kept, part => part with { FirstState = Array.IndexOf(states, part.FirstState) });

        looseSteps = whole.looseSteps;
        downWeights = whole.downWeights;
        Readout = new StateReadout(parts, StateNames);
        defaultStart = whole.defaultStart.DiagonalPart(states, Ratios);
    }

    public Model Model { get; }

    public ImmutableArray<string> Categories { get; }

    public ImmutableArray<string> StateNames { get; }

    public ParameterLayout Parameters { get; }

    public StateReadout Readout { get; }

    /// <summary>Q.</summary>
    public int States => StateNames.Length;

    /// <summary>P.</summary>
    public int Ratios => Categories.Length - 1;

    /// <summary>ν.</summary>
    public double DegreesOfFreedom => Model.Covariance.DegreesOfFreedom!.Value;

    /// <summary>The components that have states.</summary>
    public IReadOnlyList<Part> Parts => parts;

    /// <summary>The doubles that <see cref="Move"/> needs.</summary>
    public int ScratchLength => Folding.ScratchMatrices * States * States;

    public bool HasLooseSteps => looseSteps.Length > 0;

    public bool HasLevel => Array.Exists(parts, part => part.Component.IsLevel);

    /// <summary>The model of some components alone, with the same vector of parameters.</summary>
    public StateSpace Only(Part[] kept) => new(this, kept);

    public InitialState Start(string series) => Model.InitialStates.For(series) ?? defaultStart;

    /// <summary>The weights of the states that give the signal's expected growth in a length of time.</summary>
    public double[] GrowthWeights(TimeStep per)
    {
        Model.RequireGrowthPer(per, Model.Step!.IsCalendar);
        double[] weights = new double[States];
        foreach (Part part in parts)
        {
            if (part.Component.SlopeState is { } slope)
            {
                weights[part.FirstState + slope] = per.InSteps(Model.Step);
            }
        }

        return weights;
    }

    /// <summary>Writes F and returns γ.</summary>
    public double Observe(string series, TimePoint time, double position, Covariates covariates, Span<double> f)
    {
        if (Model.Matrices.For(series) is { } steps)
        {
            StepMatrices step = RawSteps.At(steps, series, time, position);
            step.F.CopyTo(f);
            return step.Gamma;
        }

        f.Clear();
        var at = new Moment(series, time, position, covariates);
        foreach (Part part in parts)
        {
            part.Component.Observe(at, f.Slice(part.FirstState, part.States));
        }

        double gamma = 1;
        foreach (Intervention weight in downWeights)
        {
            gamma *= weight.Touches(series) && weight.Time == time ? weight.Factor : 1;
        }

        return gamma;
    }

    public TransitionKey KeyOf(string series, SeriesClock clock, double start, double end)
    {
        bool unique = Model.Matrices.For(series) is { } steps && (steps.Length > 1 || steps != Model.Matrices.Shared);
        foreach (Intervention loose in looseSteps)
        {
            unique |= Falls(loose, series, clock, start, end);
        }

        var key = new TransitionKey(SeriesClock.Snap(end - start), Math.Floor(end) - Math.Floor(start));
        return unique ? key with { Series = series, Start = start } : key;
    }

    /// <summary>Writes the G and W that take a series from one position to another.</summary>
    public void Move(
        string series,
        SeriesClock clock,
        double start,
        double end,
        ReadOnlySpan<double> parameters,
        Span<double> g,
        Span<double> w,
        Span<double> scratch
    )
    {
        if (Model.Matrices.For(series) is { } steps)
        {
            RawSteps.Fold(steps, start, end, g, w, scratch);
            return;
        }

        MoveParts(start, end, parameters, g, w);
        foreach (Intervention loose in looseSteps)
        {
            if (Falls(loose, series, clock, start, end))
            {
                // The extra variance enters at its own time, and is carried from there to the end.
                int square = States * States;
                Span<double> carry = scratch[..square];
                Span<double> extra = scratch.Slice(square, square);
                Span<double> spare = scratch.Slice(2 * square, square);
                MoveParts(0, 1, parameters, spare, extra);
                MoveParts(clock.Position(loose.Time), end, parameters, carry, spare);
                Elementwise.Scale(loose.Factor - 1, extra, extra);
                if (!loose.Series.IsEmpty)
                {
                    ClearSharedRows(extra);
                }

                SmallMatrix.Propagate(States, carry, extra, w, w, spare);
            }
        }
    }

    private static IEnumerable<Part> LayParts(Model resolved)
    {
        int state = 0;
        int parameter = 0;
        foreach (Component component in resolved.Components.Where(part => part.StateNames.Length > 0))
        {
            var part = new Part(component, state, component.StateNames.Length, parameter);
            state += part.States;
            parameter += component.Priors.Length;
            yield return part;
        }
    }

    private static bool Falls(Intervention loose, string series, SeriesClock clock, double start, double end)
    {
        if (!loose.Touches(series))
        {
            return false;
        }

        double position = clock.Position(loose.Time);
        return position > start && position <= end;
    }

    /// <summary>M₀ = 0, and the diagonal C₀ of the model's starts.</summary>
    private InitialState DefaultStart()
    {
        double[] variance = new double[States * States];
        var scaled = new List<(int State, int Parameter)>();
        int state = 0;

        foreach (InitialStateGroup group in Model.Starts)
        {
            for (int i = 0; i < group.StateNames.Length; i++, state++)
            {
                int entry = group.Spread.EntryOf(i);
                if (group.Spread.IsScale)
                {
                    scaled.Add((state, Parameters.PlaceOf(group.Name, group.Parameters[entry])));
                }
                else
                {
                    variance[(state * States) + state] = group.Spread.Entries[entry].First;
                }
            }
        }

        return new InitialState(States, new double[States * Ratios], variance) { Scaled = [.. scaled] };
    }

    /// <summary>What is said of some series only is not said of the states that they share.</summary>
    private void ClearSharedRows(Span<double> square)
    {
        foreach (Part part in parts)
        {
            if (part.Component.Sharing is not null)
            {
                square.Slice(part.FirstState * States, part.States * States).Clear();
            }
        }
    }

    private void MoveParts(double start, double end, ReadOnlySpan<double> parameters, Span<double> g, Span<double> w)
    {
        g.Clear();
        w.Clear();
        foreach ((Component component, int first, int size, int parameter) in parts)
        {
            MatrixSpan ownG = new MatrixSpan(g, States, States).Block(first, first, size, size);
            MatrixSpan ownW = new MatrixSpan(w, States, States).Block(first, first, size, size);
            component.Move(start, end, parameters.Slice(parameter, component.Priors.Length), ownG, ownW);
        }
    }

    public sealed record Part(Component Component, int FirstState, int States, int FirstParameter);
}

/// <summary>Transitions with equal keys have the same G and W, whatever the parameters.</summary>
internal readonly record struct TransitionKey(
    double Length,
    double WholeSteps,
    string? Series = null,
    double Start = 0
);
