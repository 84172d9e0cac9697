namespace Fenrir;

/// <summary>
/// Turns a stretch of a sheet on its side, so that its places lie in the lanes and each category has a row.
/// </summary>
internal static unsafe class Tiles<T>
    where T : unmanaged, IPack<T>
{
    /// <summary>Room for a row for each category and each factor, and for the lanes that pad them.</summary>
    public static Sheet<T> New(FactorPlan plan) => new(plan.Categories + plan.Factors + (2 * T.Count));

    public static void Gather(Sheet<T> sheet, int blocks, int place, T* rows, int firstBlock = 0)
    {
        for (int block = 0; block < blocks; block++)
        {
            // The processor cannot follow a stream for each block.
            Transposing.Prefetch(
                (float*)(sheet[firstBlock + block] + place + T.Count),
                (T.Count - 1) * sizeof(T) / sizeof(float)
            );
            T.Transpose(sheet[firstBlock + block] + place, 1, rows + (block * T.Count), 1);
        }
    }

    public static void Scatter(T* rows, Sheet<T> sheet, int blocks, int place, int firstBlock = 0)
    {
        for (int block = 0; block < blocks; block++)
        {
            T.Transpose(rows + (block * T.Count), 1, sheet[firstBlock + block] + place, 1);
        }
    }

    /// <summary>The same for a sheet of noises, whose factors follow the last category.</summary>
    public static void GatherNoises(FactorState<T> state, Sheet<T> noises, int place, T* rows)
    {
        Gather(noises, state.Blocks, place, rows);
        Gather(noises, noises.Rows - state.Blocks, place, rows + state.Plan.Categories, state.Blocks);
    }

    public static void ScatterNoises(FactorState<T> state, T* rows, Sheet<T> noises, int place)
    {
        Scatter(rows, noises, state.Blocks, place);
        Scatter(rows + state.Plan.Categories, noises, noises.Rows - state.Blocks, place, state.Blocks);
    }
}
