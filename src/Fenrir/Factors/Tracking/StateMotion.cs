namespace Fenrir;

/// <summary>
/// The sparse G and W that take some states to a sample, and the F that reads it. One thread's workspace.
/// </summary>
internal sealed class StateMotion
{
    private readonly TrackedFactors model;
    private readonly double[] unit;
    private readonly double[] wholeF;
    private readonly double[] g;
    private readonly double[] w;
    private readonly double[] scratch;

    public StateMotion(TrackedFactors model, int states)
    {
        this.model = model;
        int square = model.Space.States * model.Space.States;
        unit =
        [
            .. model.Parameters.Select((value, place) => model.Space.Parameters.IsStateVariance(place) ? 0 : value),
        ];
        wholeF = new double[model.Space.States];
        g = new double[square];
        w = new double[square];
        scratch = new double[model.Space.ScratchLength];
        F = new double[states];
        Turns = new(square);
        Shocks = new(2 * square);
    }

    /// <summary>The entries of G − I.</summary>
    public List<(int Row, int Column, double Value)> Turns { get; }

    /// <summary>Those of W where one variance is 1, but for the shocks that κ scales.</summary>
    public List<(int Variance, int Row, int Column, double Value)> Shocks { get; }

    /// <summary>The length of the step, as the variance that κ scales counts it.</summary>
    public double Gap { get; private set; }

    public double[] F { get; }

    /// <summary>What a down-weight multiplies the sample's noise by.</summary>
    public double NoiseWeight { get; private set; }

    /// <summary>Where each of the model's states lies, for the sample's series.</summary>
    public int[] Places { get; private set; } = [];

    public int Level => Places[model.Level];

    /// <summary>Starts on a sample, with no state moved. States that lie in one place are read alike.</summary>
    [MethodImpl(Jit.Hot)]
    public void Begin(int[] places, string series, TimePoint time, double position, Covariates covariates)
    {
        Places = places;
        Turns.Clear();
        Shocks.Clear();
        Gap = 0;
        NoiseWeight = model.Space.Observe(series, time, position, covariates, wholeF);
        F.AsSpan().Clear();
        for (int state = 0; state < places.Length; state++)
        {
            F[places[state]] = wholeF[state];
        }
    }

    /// <summary>Moves the states of some components, which lie in a run from a place.</summary>
    [MethodImpl(Jit.Hot)]
    public void Add(StateSpace components, int first, in Passage passage)
    {
        int size = components.States;
        bool hasMoved = false;
        for (int place = 0; place < unit.Length; place++)
        {
            if (model.Moves(place))
            {
                unit[place] = 1;
                Evaluate(components, passage);
                unit[place] = 0;
                AddShocks(place, first, size);
                hasMoved = true;
            }
        }

        if (!hasMoved)
        {
            Evaluate(components, passage);
        }

        for (int entry = 0; entry < size * size; entry++)
        {
            (int row, int column) = Math.DivRem(entry, size);
            if (g[entry] - (row == column ? 1 : 0) is not 0 and double turn)
            {
                Turns.Add((first + row, first + column, turn));
            }
        }
    }

    private void Evaluate(StateSpace components, in Passage passage)
    {
        int square = components.States * components.States;
        passage.Move(components, unit, g.AsSpan(0, square), w.AsSpan(0, square), scratch);
    }

    [MethodImpl(Jit.Hot)]
    private void AddShocks(int variance, int first, int size)
    {
        for (int entry = 0; entry < size * size; entry++)
        {
            if (variance == model.Jumping)
            {
                Gap += w[entry];
            }
            else if (w[entry] != 0)
            {
                Shocks.Add((variance, first + (entry / size), first + (entry % size), w[entry]));
            }
        }
    }
}
