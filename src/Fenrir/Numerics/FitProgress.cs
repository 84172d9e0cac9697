namespace Fenrir;

/// <summary>How far a long call has come.</summary>
/// <param name="Stage">What is being done, in a word or two for people.</param>
/// <param name="Done">The units of this stage that are finished.</param>
/// <param name="Total">The units of this stage in all.</param>
public readonly record struct FitProgress(string Stage, long Done, long Total)
{
    /// <inheritdoc/>
    public override string ToString() => $"{Stage}: {Done} of {Total}";
}
