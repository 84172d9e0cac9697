namespace Fenrir;

/// <summary>How far a fit's chains have come: docs/diagnostics.md, "The verdict".</summary>
/// <param name="Parameters">Of the learned parameters.</param>
/// <param name="Cells">Of the CLR of η in every cell.</param>
/// <param name="Judged">Of the cells that the verdict covers.</param>
/// <param name="ParametersResolved">Whether the parameters are known well enough.</param>
/// <param name="CellsResolved">Whether the judged cells are.</param>
/// <param name="Unresolved">The runs of slow cells, by category.</param>
internal sealed record Convergence(
    Mixing Parameters,
    Mixing Cells,
    Mixing Judged,
    bool ParametersResolved,
    bool CellsResolved,
    ImmutableArray<SlowRun> Unresolved
)
{
    public bool IsMixed => ParametersResolved && CellsResolved;

    public static Convergence OfIndependent(int draws)
    {
        Mixing all = Mixing.OfIndependent(draws);
        return new(all, all, all, ParametersResolved: true, CellsResolved: true, []);
    }
}

/// <summary>An <see cref="UnresolvedStretch"/> by the places of its category and its samples.</summary>
internal sealed record SlowRun(int Category, int FirstSample, int LastSample, double LeastEss, bool IsDetectable);
