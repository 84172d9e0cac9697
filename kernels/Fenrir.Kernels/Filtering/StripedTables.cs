namespace Fenrir.Kernels;

/// <summary>
/// The memory that the passes of a <see cref="StripedFilter"/> read, pinned for one call.
/// <code>
/// a striped row of 24 samples:   0 3 6 9 12 15 18 21 | 1 4 7 10 13 16 19 22 | 2 5 8 11 14 17 20 23
/// </code>
/// Each run of eight is a group: one step of all the stripes. So a loop goes down a row a group at a time, and where a
/// vector is narrower than a group it does so once for each part.
/// </summary>
/// <param name="states">Q.</param>
/// <param name="slots">The length of a striped row.</param>
/// <param name="design">What depends on F and G alone.</param>
/// <param name="gains">What depends on the variances too, in the order of the properties below.</param>
/// <param name="entries">The number of entries of G that are kept. With one or two states, all are.</param>
/// <param name="entryRows">The row of each kept entry, in row-major order.</param>
/// <param name="entryColumns">The column of each kept entry.</param>
internal readonly unsafe struct StripedTables(
    int states,
    int slots,
    double* design,
    double* gains,
    int entries,
    int* entryRows,
    int* entryColumns
)
{
    /// <summary>The lanes of the widest vector. It is the same on every processor, and so is the layout.</summary>
    public const int Stripes = 8;

    public int States => states;

    public int Slots => slots;

    public int Entries => entries;

    public int* EntryRows => entryRows;

    public int* EntryColumns => entryColumns;

    /// <summary>
    /// For each step, a group for each entry of h = G'F, and then one for each kept entry of G. Both are zero at a
    /// series' first sample, which forgets the series before.
    /// </summary>
    public double* Design => design;

    /// <summary>The doubles that one step takes in <see cref="Design"/>.</summary>
    public int DesignStep => (states + entries) * Stripes;

    /// <summary>A striped row of 1 / √q, which is zero in unused slots.</summary>
    public double* Whitening => gains;

    /// <summary>A striped row of S for one state.</summary>
    [MethodImpl(Jit.Inline)]
    public double* Gain(int state) => gains + ((1 + state) * slots);

    /// <summary>A striped row of what a unit of one state, on entering a stripe, adds to the whitened errors.</summary>
    [MethodImpl(Jit.Inline)]
    public double* Influence(int state) => gains + ((1 + states + state) * slots);

    /// <summary>Q groups: what a unit of one state, on entering a stripe, adds to each state on leaving it.</summary>
    [MethodImpl(Jit.Inline)]
    public double* Transfer(int state) => gains + ((1 + (2 * states)) * slots) + (state * states * Stripes);

    /// <summary>The doubles in all the rows and groups above, from <see cref="Whitening"/> on.</summary>
    public static int GainsLength(int states, int slots) => ((1 + (2 * states)) * slots) + (states * states * Stripes);
}
