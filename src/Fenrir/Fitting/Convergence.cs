namespace Fenrir;

/// <summary>How far a fit's chains have come: docs/diagnostics.md, "The verdict".</summary>
/// <param name="Overall">Of every result but those in long absences.</param>
/// <param name="Failing">Of the results that break the rule.</param>
/// <param name="Rough">Of the others that are too slow to be read as they stand.</param>
/// <param name="Unresolved">The runs of slow cells, by category.</param>
internal sealed record Convergence(Mixing Overall, Mixing Failing, Mixing Rough, ImmutableArray<SlowRun> Unresolved)
{
    public bool IsMixed => Failing.Slow.IsEmpty;

    public static Convergence OfIndependent(int draws) => new(new(draws, draws, 1, []), Mixing.None, Mixing.None, []);
}

/// <summary>An <see cref="UnresolvedStretch"/> by the place of its category, and its rows among the fit's.</summary>
internal sealed record SlowRun(int Category, int FirstRow, int LastRow, double LeastEss, bool IsDetectable);

/// <summary>Tells a run whether it may stop.</summary>
internal interface IJudge
{
    Convergence Judge(FitRecord fit, Workers workers);

    /// <summary>Drops all that it made of the draws, which are about to change.</summary>
    void Forget();
}
