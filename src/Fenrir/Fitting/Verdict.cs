namespace Fenrir;

/// <summary>What counts as converged: docs/diagnostics.md, "The verdict".</summary>
internal static class Verdict
{
    /// <summary>In posterior sd: the Monte Carlo error of a mean whose ESS is at the floor.</summary>
    private const double LargestTypicalError = 0.1;

    /// <summary>Past this the chains disagree, and are not merely slow.</summary>
    private const double StuckRhat = 1.15;

    /// <summary>Among thousands of cells, this many miss a limit by the noise of its estimate.</summary>
    private const double StrayShare = 0.01;

    /// <summary>
    /// An absent category enters the CLR of all the others, so up to this share of them may be slow for its sake.
    /// </summary>
    private const double MostSlowShare = 0.25;

    /// <summary>
    /// A parameter whose Monte Carlo error is under this share of it leaves no trace in other results.
    /// </summary>
    private const double NegligibleError = 0.01;

    /// <summary>With less, the Monte Carlo error is itself too rough to go by.</summary>
    private const double LeastEssForError = 30;

    /// <summary>
    /// A large table pins some parameters so tightly that few effective draws give their first two digits.
    /// </summary>
    public static bool ParameterPasses(Statistics draws, bool isFraction) =>
        !Mixing.IsSlow(draws)
        || (
            Mixing.EssOf(draws) >= LeastEssForError
            && draws.Rhat <= StuckRhat
            && draws.MonteCarloError
                <= NegligibleError * (isFraction ? Math.Min(draws.Mean, 1 - draws.Mean) : draws.Mean)
        );

    /// <summary>Whether the detectable cells of a table are known well enough.</summary>
    /// <param name="design">The table.</param>
    /// <param name="clr">Their CLR.</param>
    /// <param name="measureShares">Gives their shares, which cost another pass over the draws.</param>
    public static bool CellsPass(Design design, Statistics[] clr, Func<Statistics[]> measureShares)
    {
        int slow = clr.Count(Mixing.IsSlow);
        if (!design.HasManyCategories)
        {
            return slow <= StrayShare * clr.Length && clr.All(cell => cell.Rhat <= Mixing.FarRhat);
        }

        // Some rare category is always slow here, so the errors are judged together.
        return slow <= MostSlowShare * clr.Length && (PassTogether(clr) || PassTogether(measureShares()));
    }

    private static bool PassTogether(Statistics[] cells)
    {
        double meanSquareError = cells.Sum(cell => 1 / Mixing.EssOf(cell)) / Math.Max(1, cells.Length);
        return Math.Sqrt(meanSquareError) <= LargestTypicalError
            && cells.Count(cell => cell.Rhat > StuckRhat) <= StrayShare * cells.Length;
    }
}
