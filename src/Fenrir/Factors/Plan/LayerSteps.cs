namespace Fenrir;

/// <summary>A layer's steps at some dampings, γ and κ. One thread's workspace.</summary>
internal sealed unsafe class LayerSteps
{
    private readonly UnitMoves moves;
    private readonly Sheet<double> turnsOfKinds;
    private readonly Sheet<double> shocksOfKinds;

    public LayerSteps(StateLayer layer)
    {
        Layer = layer;
        Packed = layer.NewSteps();
        moves = new UnitMoves(layer.Process.Schedule);
        turnsOfKinds = new(layer.Process.Schedule.KindCount, layer.Turns.Length);
        shocksOfKinds = new(layer.Process.Schedule.KindCount, layer.Shocks.Length);
        int jumps = layer.JumpCoordinate;
        JumpEntry = Array.FindIndex(layer.Shocks, entry => entry.Column == jumps);
        SetDampings(layer.Space.Parameters.Central());
    }

    public StateLayer Layer { get; }

    public PackSteps Packed { get; }

    /// <summary>The entry of the shocks that κ scales, or −1.</summary>
    public int JumpEntry { get; }

    /// <summary>The length of a step, as the level's variance counts it.</summary>
    public double GapAt(int step) => Math.Pow(shocksOfKinds[Layer.Kinds[step]][JumpEntry], 2);

    /// <summary>It takes effect at the next <see cref="SetScales"/>.</summary>
    public void SetDampings(ReadOnlySpan<double> parameters)
    {
        for (int kind = 0; kind < turnsOfKinds.Rows; kind++)
        {
            int evaluated = -1;
            moves.Evaluate(kind, parameters, evaluated);
            for (int i = 0; i < Layer.Turns.Length; i++)
            {
                turnsOfKinds[kind][i] = moves.Turn(Layer.Turns[i].Row, Layer.Turns[i].Column);
            }

            for (int i = 0; i < Layer.Shocks.Length; i++)
            {
                (int state, int coordinate) = Layer.Shocks[i];
                if (Layer.ShockGroups[coordinate] != evaluated)
                {
                    evaluated = Layer.ShockGroups[coordinate];
                    moves.Evaluate(kind, parameters, evaluated);
                }

                shocksOfKinds[kind][i] = moves.Root(state, Layer.RootColumns[coordinate]);
            }
        }
    }

    /// <summary>
    /// Takes the scale of each shift in each run, and puts it into F. So those states are in its units.
    /// </summary>
    public void SetShifts(ReadOnlySpan<double> scales)
    {
        for (int i = 0; i < scales.Length; i++)
        {
            (int shift, int run) = Math.DivRem(i, Layer.Runs.Length);
            for (int step = Packed.RunStart(run); step < Packed.RunEnds[run]; step++)
            {
                Packed.Observations[step][Layer.Shifts[shift]] =
                    scales[i] * Layer.ObservationOf(step, Layer.Shifts[shift]);
            }
        }
    }

    /// <summary>Takes γ and κ for each step of the whole schedule.</summary>
    [MethodImpl(Jit.Hot)]
    public void SetScales(ReadOnlySpan<double> gammas, ReadOnlySpan<double> kappas)
    {
        for (int step = 0; step < Packed.Count; step++)
        {
            int whole = Layer.WholeSteps[step];
            int kind = Layer.Kinds[step];
            Packed.NoiseScales.First[step] = Math.Sqrt(gammas[whole] * Layer.Whole.Gammas[whole]);
            if (kind == StateLayer.Still)
            {
                continue;
            }

            for (int i = 0; i < turnsOfKinds.Length; i++)
            {
                Packed.Turns[step][i] = turnsOfKinds[kind][i];
            }

            for (int i = 0; i < shocksOfKinds.Length; i++)
            {
                Packed.Shocks[step][i] = shocksOfKinds[kind][i] * (i == JumpEntry ? Math.Sqrt(kappas[whole]) : 1);
            }
        }
    }
}
