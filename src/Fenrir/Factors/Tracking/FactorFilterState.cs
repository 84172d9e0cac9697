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
