namespace Fenrir;

/// <summary>
/// The bootstrap draws each sample as if the model said nothing of it, which is right only where the counts outweigh the
/// prior. The noise share is the prior's part of a cell's precision, c / (c + γ Y), averaged over cells. Its limit is
/// calibrated against the exact sampler in docs/diagnostics.md.
/// </summary>
internal static class BootstrapReliability
{
    private const double MostNoise = 0.1;

    public static string? Warning(FitRecord fit) =>
        Measure(fit) is (var zeros, > MostNoise and var noise)
            ? $"The bootstrap is unreliable for these counts: {Wording.Show(100 * zeros, "F1")}% are zero, and they leave {Wording.Show(100 * noise, "F0")}% of the uncertainty to the model "
                + $"(it is sound up to about {Wording.Show(100 * MostNoise)}%). Its means may be off by a posterior sd or more, and its intervals too wide. Use the exact method (--method exact)."
            : null;

    public static (double Zeros, double Noise) Measure(FitRecord fit)
    {
        Problem problem = fit.Problem;
        var density = new CollapsedDensity(problem, fit.MeanParameters());
        double[] precisions = new double[problem.Categories];
        density.Evaluate(problem.Striped.StartingLogits().Flat, problem.Striped.NewLogits().Flat);
        density.PriorPrecisions(precisions);
        double zeros = 0;
        double noise = 0;
        double cells = (double)problem.Samples * problem.Categories;
        for (int t = 0; t < problem.Samples; t++)
        {
            for (int d = 0; d < precisions.Length; d++)
            {
                long count = problem.Observed[t].Counts[d];
                zeros = zeros + (count == 0 ? 1 : 0);
                noise = noise + (precisions[d] / (precisions[d] + (problem.Schedule.Gammas[t] * count)));
            }
        }

        return (zeros / cells, noise / cells);
    }
}
