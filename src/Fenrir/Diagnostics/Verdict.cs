namespace Fenrir;

/// <summary>Whether a fit's results can be read as they stand.</summary>
public enum FitOutcome
{
    /// <summary>They can, outside long absences.</summary>
    Converged,

    /// <summary>The main results can. A message names the others that are rough.</summary>
    Partly,

    /// <summary>They must not be relied on.</summary>
    Unconverged,
}

/// <summary>The limits for a table of results: docs/diagnostics.md, "The verdict".</summary>
internal static class Verdict
{
    /// <summary>Among thousands of cells some miss a limit by the noise of its estimate.</summary>
    private const double MostSlowShare = 0.05;

    private const double MostApartShare = 0.01;

    /// <summary>Past this the chains disagree, and are not merely slow.</summary>
    private const double ApartRhat = 1.1;

    /// <summary>Whether one cell among many misses the limits by more than noise would make it.</summary>
    public static bool IsRough(Statistics cell) => Mixing.EssOf(cell) < Mixing.EssFloor / 2 || cell.Rhat > ApartRhat;

    /// <summary>Counts the cells of a table that have a count, to say whether they are known well enough.</summary>
    public sealed class Tally
    {
        private int all;
        private int slow;
        private int apart;

        public bool Passes => slow <= MostSlowShare * all && apart <= MostApartShare * all;

        [MethodImpl(Jit.Inline)]
        public void Add(in Statistics cell)
        {
            all++;
            slow += Mixing.IsSlow(cell) ? 1 : 0;
            apart += cell.Rhat > ApartRhat ? 1 : 0;
        }
    }
}
