namespace Fenrir;

/// <summary>
/// A <see cref="StateProcess"/> as the smoother takes it, with one step for each of the whole schedule's. Where series
/// share its states, their steps are merged in order of time.
/// </summary>
internal sealed class StateLayer
{
    /// <summary>The kind of a step that is at the same time as the one before.</summary>
    public const int Still = -1;

    private readonly int[] runEnds;

    public StateLayer(StateProcess process, Schedule whole)
    {
        Process = process;
        Whole = whole;
        WholeSteps = [.. Enumerable.Range(0, whole.Stops.Length).OrderBy(step => process.StepOf[step])];
        int[] own = Array.ConvertAll(WholeSteps, step => process.StepOf[step]);
        Kinds = [.. own.Select((step, i) => i > 0 && own[i - 1] == step ? Still : process.Schedule.Kinds[step])];
        var runOf = process.Schedule.Steps().Select(at => at.Series).ToArray();
        runEnds =
        [
            .. Enumerable
                .Range(1, own.Length)
                .Where(end => end == own.Length || runOf[own[end]] != runOf[own[end - 1]]),
        ];
        int[] pointAfter = [.. whole.Steps().Select(at => whole.Series[at.Series].PointAfter(at.Step))];
        Points = new int[whole.Points];
        for (int run = 0, step = 0; run < runEnds.Length; run++)
        {
            for (; step < runEnds[run]; step++)
            {
                Points[pointAfter[WholeSteps[step]]] = step + run + 1;
            }
        }

        foreach ((int series, SeriesRun run) in whole.Series.Index())
        {
            int copy = process.CopyOf[series];
            Points[run.StartPoint] = copy + (copy == 0 ? 0 : runEnds[copy - 1]);
        }

        var starts = whole.Space.Start("").Scaled.ToDictionary(start => start.State, start => start.Parameter);
        StartGroups = Array.ConvertAll(process.WholeStates, state => starts[state]);
        int[] places =
        [
            .. Space.Parts.SelectMany(part => Enumerable.Range(part.FirstParameter, part.Component.Priors.Length)),
        ];
        ParameterLayout layout = Space.Parameters;
        Dampings = [.. places.Intersect(layout.Learned).Where(place => layout.All[place].IsFraction)];
        Phases = new(process.Schedule, Kinds, runEnds);
        HashSet<SparseEntry> turns = Pattern(-1, (moves, row, column) => moves.Turn(row, column));
        turns.RemoveWhere(entry => Phases.Turns(entry.Row));
        Turns = PackSteps.InPairs(turns);
        var roots = (
            from place in places
            where layout.IsStateVariance(place) && layout.Priors[place].Centre > 0
            from entry in Pattern(place, (moves, row, column) => moves.Root(row, column))
            orderby place, entry.Column
            select (Place: place, entry.Row, entry.Column)
        ).ToArray();
        var coordinates = roots.Select(root => (root.Place, root.Column)).Distinct().ToList();
        Shocks = [.. roots.Select(root => new SparseEntry(root.Row, coordinates.IndexOf((root.Place, root.Column))))];
        ShockGroups = [.. coordinates.Select(coordinate => coordinate.Place)];
        RootColumns = [.. coordinates.Select(coordinate => coordinate.Column)];
    }

    public StateProcess Process { get; }

    public Schedule Whole { get; }

    /// <summary>The model of its components alone.</summary>
    public StateSpace Space => Process.Schedule.Space;

    public int States => Process.WholeStates.Length;

    /// <summary>Its copies: the series, or the groups of them that share it.</summary>
    public SeriesRun[] Runs => Process.Schedule.Series;

    /// <summary>The whole schedule's step for each of its own.</summary>
    public int[] WholeSteps { get; }

    /// <summary>For each point of the whole schedule, its place among this layer's starts and steps.</summary>
    public int[] Points { get; }

    /// <summary>For each of its steps, which G and W it has.</summary>
    public int[] Kinds { get; }

    public SeasonPhases Phases { get; }

    /// <summary>The entries of G − I that are not always 0, but for those of seasons.</summary>
    public SparseEntry[] Turns { get; }

    /// <summary>Those of the roots of W, which lie side by side: each column is a coordinate of the shocks.</summary>
    public SparseEntry[] Shocks { get; }

    /// <summary>The variance group of each state's start.</summary>
    public int[] StartGroups { get; }

    /// <summary>The variance group of each coordinate.</summary>
    public int[] ShockGroups { get; }

    /// <summary>Each coordinate's column in the root of its own group.</summary>
    public int[] RootColumns { get; }

    /// <summary>The places of the learned parameters that G holds.</summary>
    public int[] Dampings { get; }

    /// <summary>Whether its path depends on anything but its starts.</summary>
    public bool Moves => Shocks.Length + Dampings.Length > 0;

    /// <summary>The coordinate of the <see cref="JumpingLevel"/>'s own shocks. −1 if there is none.</summary>
    public int JumpCoordinate =>
        JumpingLevel.Of(Space) is { } level ? Array.IndexOf(ShockGroups, level.FirstParameter) : -1;

    /// <summary>Its states that are level shifts.</summary>
    public int[] Shifts =>
        field ??= [.. Space.Parts.Where(part => part.Component is Intervention).Select(part => part.FirstState)];

    /// <summary>Whether a level is all that moves. Only a single run may have static states beside it.</summary>
    public bool IsWalk =>
        Space.Parts is [{ Component: LevelComponent }, ..]
        && Shocks is [{ Row: 0 }]
        && Turns is []
        && (States == 1 || Runs.Length == 1);

    /// <summary>The variance group of each section of its noises.</summary>
    public int[] SectionGroups => [.. StartGroups, .. ShockGroups, Space.Parameters.ScaleIndex];

    /// <summary>An entry of F.</summary>
    public double ObservationOf(int step, int state) =>
        Whole.ObservationAt(WholeSteps[step])[Process.WholeStates[state]];

    /// <summary>Room for its steps, with F filled in.</summary>
    public PackSteps NewSteps()
    {
        var steps = new PackSteps(runEnds, States, Turns, Shocks) { IsWalk = IsWalk };
        for (int step = 0; step < WholeSteps.Length; step++)
        {
            for (int state = 0; state < States; state++)
            {
                steps.Observations.Row(step)[state] = ObservationOf(step, state);
            }

            for (int pair = 0; pair < Phases.Pairs.Length; pair++)
            {
                Span<double> weights = steps.Observations.Row(step)[Phases.Pairs[pair]..];
                (weights[1], weights[0]) = Phases[step, pair];
            }
        }

        return steps;
    }

    private HashSet<SparseEntry> Pattern(int variance, Func<UnitMoves, int, int, double> read)
    {
        var moves = new UnitMoves(Process.Schedule);
        double[] central = Space.Parameters.Central();
        HashSet<SparseEntry> entries = [];
        for (int kind = 0; kind < Process.Schedule.KindCount; kind++)
        {
            moves.Evaluate(kind, central, variance);
            for (int entry = 0; entry < States * States; entry++)
            {
                if (read(moves, entry / States, entry % States) != 0)
                {
                    entries.Add(new(entry / States, entry % States));
                }
            }
        }

        return entries;
    }
}
