namespace Fenrir;

/// <summary>Tunes the step along each of some <see cref="NonCentredDirection"/>s in warm-up.</summary>
internal sealed class DirectionTuner(NonCentredDirection[] directions)
{
    /// <summary>Near the best for a step along one line.</summary>
    private const double TargetAcceptance = 0.35;

    // In logs of variances.
    private const double FirstStep = 0.3;
    private const double LargestStep = 4;

    private readonly StepSizeTuner[] tuners = Array.ConvertAll(directions, _ => new StepSizeTuner(
        FirstStep,
        TargetAcceptance,
        LargestStep
    ));

    public void Prepare(WarmupStage stage)
    {
        for (int i = 0; i < directions.Length; i++)
        {
            if (stage.StartsWindow)
            {
                tuners[i].Restart();
            }

            directions[i].StepSize = stage.IsWarmup ? tuners[i].Current : tuners[i].Settled;
        }
    }

    public void Observe()
    {
        for (int i = 0; i < directions.Length; i++)
        {
            tuners[i].Update(directions[i].Acceptance);
        }
    }
}
