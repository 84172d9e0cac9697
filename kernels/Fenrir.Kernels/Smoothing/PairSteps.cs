namespace Fenrir.Kernels;

/// <summary>Reads the sparse steps of a model with two states as dense 2 × 2 matrices.</summary>
internal readonly unsafe struct PairSteps<T>
    where T : unmanaged, IPack<T>
{
    private readonly double* turns;
    private readonly double* shocks;
    private readonly double* observations;
    private readonly nint turnStride;
    private readonly nint shockStride;
    private readonly nint observationStride;

    // The place of each entry in its row. One that is always 0 has the spare place past the last.
    private readonly Places turnPlaces;
    private readonly Places shockPlaces;

    public PairSteps(PackSteps steps)
    {
        turns = steps.Turns.First;
        shocks = steps.Shocks.First;
        observations = steps.Observations.First;
        (turnStride, shockStride, observationStride) = (
            steps.Turns.Stride,
            steps.Shocks.Stride,
            steps.Observations.Stride
        );
        Find(steps.TurnEntries, turnPlaces);
        Find(steps.ShockEntries, shockPlaces);
    }

    /// <summary>θ ← Gθ.</summary>
    [MethodImpl(Jit.Inline)]
    public void Turn(nint t, ref T first, ref T second)
    {
        double* row = turns + (t * turnStride);
        T turned = T.Fma(T.Spread(row + turnPlaces[2]), second, T.Fma(T.Spread(row + turnPlaces[0]), first, first));
        second = T.Fma(T.Spread(row + turnPlaces[1]), first, T.Fma(T.Spread(row + turnPlaces[3]), second, second));
        first = turned;
    }

    /// <summary>r ← G'r.</summary>
    [MethodImpl(Jit.Inline)]
    public void TurnBack(nint t, ref T first, ref T second)
    {
        double* row = turns + (t * turnStride);
        T turned = T.Fma(T.Spread(row + turnPlaces[1]), second, T.Fma(T.Spread(row + turnPlaces[0]), first, first));
        second = T.Fma(T.Spread(row + turnPlaces[2]), first, T.Fma(T.Spread(row + turnPlaces[3]), second, second));
        first = turned;
    }

    /// <summary>An entry of F.</summary>
    [MethodImpl(Jit.Inline)]
    public T Observation(nint t, int state) => T.Spread(observations + (t * observationStride) + state);

    /// <summary>An entry of L.</summary>
    [MethodImpl(Jit.Inline)]
    public T Shock(nint t, int state, int coordinate) =>
        T.Spread(shocks + (t * shockStride) + shockPlaces[(2 * coordinate) + state]);

    private static void Find(SparseEntry[] entries, Span<int> places)
    {
        places.Fill(entries.Length);
        for (int i = 0; i < entries.Length; i++)
        {
            places[(2 * entries[i].Column) + entries[i].Row] = i;
        }
    }

    [InlineArray(2 * PackSteps.MostPairCoordinates)]
    private struct Places
    {
        private int first;
    }
}
