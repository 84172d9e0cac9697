namespace Fenrir.Kernels;

/// <summary>An entry of a sparse matrix.</summary>
internal readonly record struct SparseEntry(int Row, int Column);

/// <summary>
/// The steps of a state-space model that all lanes share. Each lane scales the same standard noises by its own sds:
/// θ₀ by one for each state, then θ = Gθ + Lω with one for each coordinate of ω, and y = F'θ + ε with one more.
/// </summary>
internal sealed unsafe class PackSteps
{
    /// <summary>The most lanes of any pack. Each run of noises has room for whole tiles.</summary>
    public const int MostLanes = 16;

    /// <summary>A trend's shocks have one coordinate for its level, and two for its slope.</summary>
    public const int MostPairCoordinates = 3;

    /// <param name="runEnds">One past the last step of each run. A run has its own θ₀.</param>
    /// <param name="states">Q.</param>
    /// <param name="turns">The entries of G − I that may not be 0, best as <see cref="InPairs"/> gives them.</param>
    /// <param name="shocks">Those of L, in order of their columns.</param>
    public PackSteps(int[] runEnds, int states, SparseEntry[] turns, SparseEntry[] shocks)
    {
        RunEnds = runEnds;
        States = states;
        TurnEntries = turns;
        while (
            PairedEntries < turns.Length
            && turns.Skip(PairedEntries).Take(4).SequenceEqual(PairAt(turns[PairedEntries].Row))
            && IsPair(turns, turns[PairedEntries].Row)
        )
        {
            PairedEntries += 4;
        }

        ShockEntries = shocks;
        Count = runEnds[^1];
        Coordinates = shocks.Length == 0 ? 0 : shocks[^1].Column + 1;
        int lastTouched = turns
            .Select(entry => Math.Max(entry.Row, entry.Column))
            .Concat(shocks.Select(entry => entry.Row))
            .DefaultIfEmpty(-1)
            .Max();
        Dynamics = runEnds.Length == 1 ? lastTouched + 1 : states;
        Observations = new(Count, states);
        // Each row has a spare 0, which stands for any entry that is not listed.
        Turns = new(Count, turns.Length + 1);
        Shocks = new(Count, shocks.Length + 1);
        NoiseScales = new(Count);
    }

    public int Count { get; }

    public int[] RunEnds { get; }

    public int States { get; }

    /// <summary>The leading states, which the filter follows.</summary>
    public int Dynamics { get; }

    /// <summary>
    /// The rest, which never change. Only a single run has any, since each run would need its own columns.
    /// </summary>
    public int Statics => States - Dynamics;

    /// <summary>The length of ω.</summary>
    public int Coordinates { get; }

    public SparseEntry[] TurnEntries { get; }

    /// <summary>So many of those come first as whole blocks of 2 × 2, such as a trend's or a harmonic's.</summary>
    public int PairedEntries { get; }

    public SparseEntry[] ShockEntries { get; }

    /// <summary>
    /// Whether its one dynamic state is a random walk that is seen directly, which has quicker passes.
    /// </summary>
    public bool IsWalk { get; init; }

    /// <summary>Whether it has two dynamic states, which have quicker passes too.</summary>
    public bool HasTwoStates => Dynamics == 2 && Coordinates <= MostPairCoordinates;

    /// <summary>F at each step.</summary>
    public Sheet<double> Observations { get; }

    /// <summary>The values of <see cref="TurnEntries"/> at each step.</summary>
    public Sheet<double> Turns { get; }

    /// <summary>The values of <see cref="ShockEntries"/> at each step.</summary>
    public Sheet<double> Shocks { get; }

    /// <summary>What each step multiplies the sd of ε by.</summary>
    public Sheet<double> NoiseScales { get; }

    /// <summary>
    /// The noises come in sections, which are in the order of their sds: each state's starts, each coordinate's shocks,
    /// and then ε.
    /// </summary>
    public int Sections => NoiseSection + 1;

    public int NoiseSection => States + Coordinates;

    /// <summary>The packs of all sections.</summary>
    public int NoiseLength => SectionStart(Sections);

    /// <summary>
    /// The same entries, with those of any two states that move only each other made whole and put first.
    /// </summary>
    public static SparseEntry[] InPairs(IReadOnlyCollection<SparseEntry> turns)
    {
        IEnumerable<int> firsts = turns.Where(entry => entry.Column == entry.Row + 1).Select(entry => entry.Row);
        return [.. firsts.Where(first => IsPair(turns, first)).SelectMany(PairAt).Union(turns)];
    }

    public static int Padded(int count) => (count + MostLanes - 1) & -MostLanes;

    public int SectionStart(int section) =>
        (Math.Min(section, States) * Padded(RunEnds.Length)) + (Math.Max(0, section - States) * Padded(Count));

    public int SectionLength(int section) => section < States ? RunEnds.Length : Count;

    public int RunStart(int run) => run == 0 ? 0 : RunEnds[run - 1];

    private static SparseEntry[] PairAt(int first) =>
        [new(first, first), new(first, first + 1), new(first + 1, first), new(first + 1, first + 1)];

    private static bool IsPair(IEnumerable<SparseEntry> turns, int first) =>
        turns.All(entry => (uint)(entry.Row - first) < 2 == (uint)(entry.Column - first) < 2);
}
