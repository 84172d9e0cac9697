namespace Fenrir;

/// <summary>
/// The shocks of the shared paths that their directions leave out. While the series' own layer moves they are held in
/// their own units, so that it can step the shared variances too. With those series' states integrated out, such a step
/// goes far where the shared layer's own step, which holds them, could not.
/// </summary>
internal sealed unsafe class HeldShocks<T>
    where T : unmanaged, IPack<T>
{
    /// <summary>More held shocks than this pin their variance too tightly for a step to be worth its cost.</summary>
    private const int MostHeld = 32;

    private readonly FactorState<T> state;
    private readonly (SharedPath<T> Path, int Place, int Count)[] groups;
    private readonly Sheet<T> heldAt;
    private readonly Sheet<T> squares;

    public HeldShocks(FactorState<T> state, SharedPath<T>[] paths)
    {
        this.state = state;
        groups =
        [
            .. from path in paths
            from place in path.Steps.Layer.ShockGroups.Distinct()
            let count = path.DirectionsOf(place).Sum(direction => direction.Entries.Length - 1)
            where count <= MostHeld && path.DirectionsOf(place).Length > 0
            select (path, place, count),
        ];
        heldAt = new(state.Blocks, groups.Length);
        squares = new(state.Blocks, groups.Length);
    }

    /// <summary>The variance groups that may be stepped.</summary>
    public IEnumerable<int> Places => groups.Select(group => group.Place);

    [MethodImpl(Jit.Hot)]
    public void Hold(int block)
    {
        for (int i = 0; i < groups.Length; i++)
        {
            heldAt[block][i] = state.LogVariances[block][groups[i].Place];
            squares[block][i] = groups[i].Path.SquaresOffDirections(block, groups[i].Place);
        }
    }

    /// <summary>That of a block's held shocks under some variances, up to a constant.</summary>
    [MethodImpl(Jit.Hot)]
    public T LogDensity(int block, T* logVariances)
    {
        T sum = default;
        for (int i = 0; i < groups.Length; i++)
        {
            T change = logVariances[groups[i].Place] - heldAt[block][i];
            sum += T.Fma(squares[block][i], PackMath<T>.Exp(-change), T.Of(groups[i].Count) * change);
        }

        return T.Of(-0.5) * sum;
    }

    /// <summary>Makes them standard again, under the variances that the block now has.</summary>
    [MethodImpl(Jit.Hot)]
    public void Release(int block)
    {
        for (int i = 0; i < groups.Length; i++)
        {
            T change = state.LogVariances[block][groups[i].Place] - heldAt[block][i];
            groups[i].Path.ScaleShocks(block, groups[i].Place, PackMath<T>.Exp(T.Of(-0.5) * change));
        }
    }
}
