namespace Fenrir;

/// <summary>
/// The bootstrap draws each sample as if the model said nothing of it, which is right only where the counts outweigh
/// the prior. The noise share is the prior's part of a cell's precision, c / (c + γ Y), averaged over cells.
/// </summary>
internal static class BootstrapReliability
{
    /// <summary>Calibrated against the exact sampler in docs/accuracy.md.</summary>
    public const double MostNoise = 0.1;

    public static IEnumerable<Message> Check(FitRecord fit)
    {
        if (NoiseShare(fit) is > MostNoise and double noise)
        {
            yield return Codes.BootstrapUnsound.Say(
                $"The counts are too small for the bootstrap: {Wording.Percent(noise)} of the posterior precision "
                    + $"comes from the model, and it is sound only up to {Wording.Percent(MostNoise)}.",
                words => $"Use the exact method ({words(Setting.ExactMethod)})."
            );
        }
    }

    public static double NoiseShare(FitRecord fit)
    {
        Problem problem = fit.Problem;
        var density = new CollapsedDensity(problem, fit.MeanParameters());
        double[] precisions = new double[problem.Categories];
        density.Evaluate(problem.Striped.StartingLogits().Flat, problem.Striped.NewLogits().Flat);
        density.PriorPrecisions(precisions);

        double noise = 0;
        for (int t = 0; t < problem.Samples; t++)
        {
            for (int d = 0; d < precisions.Length; d++)
            {
                long count = problem.Observed[t].Counts[d];

                noise += precisions[d] / (precisions[d] + (problem.Schedule.Gammas[t] * count));
            }
        }

        return noise / problem.Samples / problem.Categories;
    }
}
