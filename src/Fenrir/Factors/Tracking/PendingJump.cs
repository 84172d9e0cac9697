namespace Fenrir;

/// <summary>
/// The other reading of a wild sample. The belief takes it for an outlier, and this is what the level would be off by
/// if it was a jump. The series' next sample decides.
/// </summary>
internal sealed class PendingJump(int width)
{
    private readonly double[] numbers = new double[2 * width];

    /// <summary>Whether a sample is in doubt. The rest means nothing otherwise.</summary>
    public bool IsOpen { get; set; }

    /// <summary>For a jump, against an outlier.</summary>
    public double LogOdds { get; set; }

    public double Probability => IsOpen ? 1 / (1 + Math.Exp(-LogOdds)) : 0;

    public MatrixSpan Rows => new(numbers, 2, width);

    public Span<double> Shifts => Rows.Row(0);

    /// <summary>What the jump adds to each level's variance.</summary>
    public Span<double> Variances => Rows.Row(1);

    public void CopyFrom(PendingJump other)
    {
        (IsOpen, LogOdds) = (other.IsOpen, other.LogOdds);
        other.numbers.CopyTo(numbers, 0);
    }
}
