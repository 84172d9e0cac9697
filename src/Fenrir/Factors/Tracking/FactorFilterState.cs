using System.Buffers;

namespace Fenrir;

/// <summary>The part of a factor model's tracker that each sample changes.</summary>
internal sealed class FactorFilterState(TrackedSeriesModel model) : FilterState(model.Factors.Categories)
{
    public StateBelief Belief { get; } = model.Factors.NewBelief(model.Own.States);

    public PendingJump Jump { get; } = new(model.Factors.Width);

    public override FactorFilterState Copy()
    {
        var copy = new FactorFilterState(model);
        copy.CopyFrom(this);
        return copy;
    }

    public override void CopyFrom(FilterState other)
    {
        base.CopyFrom(other);
        var same = (FactorFilterState)other;
        Belief.CopyFrom(same.Belief);
        Jump.CopyFrom(same.Jump);
    }

    protected override void WriteBelief(IBufferWriter<double> numbers)
    {
        model.Factors.WriteUnpadded(Belief.Rows, numbers);
        model.Factors.WriteUnpadded(Jump.Rows, numbers);
        numbers.Write([Jump.IsOpen ? 1 : 0, Jump.LogOdds]);
    }
}
