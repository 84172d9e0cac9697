namespace Fenrir;

/// <summary>Transitions with equal keys have the same G and W, whatever the parameters.</summary>
internal readonly record struct TransitionKey(double Length, double WholeSteps, string? Series, double Start);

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
        StateNames = [.. resolved.MatrixStateNames, .. resolved.Components.SelectMany(part => part.StateNames)];
        Parameters = new ParameterLayout(resolved);
        Intervention[] interventions = [.. resolved.Components.OfType<Intervention>()];
        looseSteps = Array.FindAll(interventions, part => part.Kind == InterventionKind.LooseStep);
        Array.Sort(looseSteps, (a, b) => a.Time.CompareTo(b.Time));
        downWeights = Array.FindAll(interventions, part => part.Kind == InterventionKind.DownWeight);

        var found = new List<Part>();
        double[] diagonal = new double[States];
        Array.Fill(diagonal, resolved.InitialVariance ?? 0);
        int state = 0;
        int parameter = 0;
        foreach (Component component in resolved.Components.Where(part => part.StateNames.Length > 0))
        {
            found.Add(new Part(component, state, component.StateNames.Length, parameter));
            for (int i = 0; i < found[^1].States; i++)
            {
                diagonal[state + i] = component.InitialVariances[i % component.InitialVariances.Length];
            }

            state = state + found[^1].States;
            parameter = parameter + component.Priors.Length;
        }

        parts = [.. found];
        defaultStart = new InitialState(States, new double[States * Ratios], new double[States * States]);
        for (int i = 0; i < States; i++)
        {
            defaultStart.Variance[i * (States + 1)] = diagonal[i];
        }

        if (
            resolved.InitialStates.All.FirstOrDefault(start =>
                start.States != States || start.Mean.Length != defaultStart.Mean.Length
            ) is
            { } wrong
        )
        {
            throw new InputException(
                $"The initial mean M₀ is {wrong.States} × {wrong.Mean.Length / wrong.States}. "
                    + $"It must be {States} × {Ratios}: states by categories less one."
            );
        }
    }

    public Model Model { get; }

    public ImmutableArray<string> Categories { get; }

    public ImmutableArray<string> StateNames { get; }

    public ParameterLayout Parameters { get; }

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

    public bool HasLevel => Array.Exists(parts, part => part.Component is LevelComponent or TrendComponent);

    /// <summary>The weights of the engine's states that give a state as results name it.</summary>
    public double[] WeightsOfState(int state)
    {
        double[] weights = new double[States];
        weights[state] = 1;
        return weights;
    }

    /// <summary>The weights of the engine's states that give a component's part of the signal F'Θ.</summary>
    public double[] WeightsOfPart(Part part, ReadOnlySpan<double> f)
    {
        double[] weights = new double[States];
        f.Slice(part.FirstState, part.States).CopyTo(weights.AsSpan(part.FirstState));
        return weights;
    }

    public InitialState Start(string series) => Model.InitialStates.For(series) ?? defaultStart;

    /// <summary>Writes F and returns γ.</summary>
    public double Observe(string series, TimePoint time, double position, Covariates covariates, Span<double> f)
    {
        if (Model.Matrices.For(series) is { } steps)
        {
            StepMatrices step = steps[CheckWhole(steps, series, time, position)];
            step.F.CopyTo(f);
            return step.Gamma;
        }

        f.Clear();
        foreach (Part part in parts)
        {
            part.Component.Observe(series, time, covariates, f.Slice(part.FirstState, part.States));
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

        return new(
            SeriesClock.Snap(end - start),
            Math.Floor(end) - Math.Floor(start),
            unique ? series : null,
            unique ? start : 0
        );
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
        int square = States * States;
        if (Model.Matrices.For(series) is { } steps)
        {
            Folding.Repeat(States, steps[0].G, steps[0].W, steps.Length == 1 ? (long)(end - start) : 0, g, w, scratch);
            for (int i = (int)start; steps.Length > 1 && i < end; i++)
            {
                Folding.Append(States, steps[i].G, steps[i].W, g, w, scratch);
            }

            return;
        }

        MoveParts(start, end, parameters, g, w);
        foreach (Intervention loose in looseSteps)
        {
            if (Falls(loose, series, clock, start, end))
            {
                // The extra variance enters at its own time, and is carried from there to the end.
                Span<double> carry = scratch[..square];
                Span<double> extra = scratch.Slice(square, square);
                Span<double> spare = scratch.Slice(2 * square, square);
                MoveParts(0, 1, parameters, spare, extra);
                MoveParts(clock.Position(loose.Time), end, parameters, carry, spare);
                Elementwise.Scale(loose.Factor - 1, extra, extra);
                SmallMatrix.Propagate(States, carry, extra, w, w, spare);
            }
        }
    }

    private static bool Falls(Intervention loose, string series, SeriesClock clock, double start, double end) =>
        loose.Touches(series) && clock.Position(loose.Time) is var at && at > start && at <= end;

    private static int CheckWhole(StepMatrices[] steps, string series, TimePoint time, double position) =>
        !double.IsInteger(position)
            ? throw new InputException(
                $"Raw matrices hold for whole steps, but {new Occasion(time, series)} is step "
                    + $"{Wording.Show(position)}. Choose a step that divides every gap, or use components."
            )
        : steps.Length == 1 ? 0
        : position <= steps.Length ? (int)position - 1
        : throw new InputException(
            $"The model has matrices for {steps.Length} steps, but {new Occasion(time, series)} is step "
                + $"{Wording.Show(position, "R")}. Give matrices for every step up to it."
        );

    private void MoveParts(double start, double end, ReadOnlySpan<double> parameters, Span<double> g, Span<double> w)
    {
        g.Clear();
        w.Clear();
        foreach ((Component component, int first, int size, int parameter) in parts)
        {
            int corner = first * (States + 1);
            component.Move(
                start,
                end,
                parameters.Slice(parameter, component.Priors.Length),
                new(g[corner..], size, size, States),
                new(w[corner..], size, size, States)
            );
        }
    }

    public sealed record Part(Component Component, int FirstState, int States, int FirstParameter);
}
