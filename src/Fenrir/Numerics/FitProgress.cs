namespace Fenrir;

/// <summary>How far a long call has come.</summary>
public readonly struct FitProgress
{
    internal FitProgress(string stage, long done, long total)
    {
        Stage = stage;
        Done = done;
        Total = total;
    }

    /// <summary>What is being done, in a word or two for people.</summary>
    public string Stage { get; }

    /// <summary>The units of this stage that are finished.</summary>
    public long Done { get; }

    /// <summary>The units of this stage in all.</summary>
    public long Total { get; }

    /// <inheritdoc/>
    public override string ToString() => $"{Stage}: {Done} of {Total}";
}
