namespace Fenrir;

/// <summary>
/// A symmetric splitting of one step of a trajectory: a kick, and then a drift and a kick for each gradient. All are in
/// shares of the step, and the last kick of one step joins the first of the next.
/// </summary>
internal sealed class Integrator
{
    private Integrator(double[] drifts, double[] innerKicks)
    {
        OuterKick = 0.5 * (1 - innerKicks.Sum());
        Drifts = drifts;
        Kicks = [.. innerKicks, 2 * OuterKick];
    }

    /// <summary>
    /// Blanes, Casas and Sanz-Serna (2014). Its energy error on near-Gaussian targets is far below leapfrog's for the
    /// same gradients.
    /// </summary>
    public static Integrator ThreeStage { get; } =
        new([0.29619504261126, 0.40760991477748, 0.29619504261126], [0.38111989033452, 0.38111989033452]);

    /// <summary>
    /// Omelyan, Mryglod and Folk (2003). It is of fourth order, which pays where very many small errors add up.
    /// </summary>
    public static Integrator FiveStage { get; } =
        new(
            [0.2539785108410595, -0.03230286765269967, 0.5566487136232803, -0.03230286765269967, 0.2539785108410595],
            [0.6822365335719091, -0.266219686200676, -0.266219686200676, 0.6822365335719091]
        );

    public int Gradients => Drifts.Length;

    /// <summary>The first and the last kick of a trajectory.</summary>
    public double OuterKick { get; }

    public double[] Drifts { get; }

    /// <summary>The kick after each drift.</summary>
    public double[] Kicks { get; }
}
