namespace Fenrir;

/// <summary>The part of a factor model's tracker that each sample changes.</summary>
internal sealed class FactorFilterState(TrackedSeriesModel model) : FilterState(model.Factors.Categories)
{
    public StateBelief Belief { get; } = new(model.Factors, model.Own.States);

    public PendingJump Jump { get; } = new(model.Factors.Width);

    public ScoreCalibration Calibration { get; set; } = ScoreCalibration.OfModel;

    public FactorFilterState Copy()
    {
        var copy = new FactorFilterState(model) { Calibration = Calibration };
        copy.Belief.CopyFrom(Belief);
        copy.Jump.CopyFrom(Jump);
        return Fill(copy);
    }
}

/// <summary>The states that one series' tracker follows. A baseline is one with the level that it is part of.</summary>
internal sealed class TrackedSeriesModel
{
    public TrackedSeriesModel(TrackedFactors factors)
    {
        Factors = factors;
        StateSpace whole = factors.Space;
        Own = whole.Only([.. whole.Parts.Where(part => part.Component.PartOf is null)]);
        Places =
        [
            .. from part in whole.Parts
            let own = Own.Parts.First(kept => kept.Component.Name == (part.Component.PartOf ?? part.Component.Name))
            from state in Enumerable.Range(own.FirstState, part.States)
            select state,
        ];
    }

    public TrackedFactors Factors { get; }

    public StateSpace Own { get; }

    /// <summary>Where each of the whole model's states lies among those.</summary>
    public int[] Places { get; }
}
