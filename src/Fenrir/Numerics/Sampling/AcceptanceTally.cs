namespace Fenrir;

/// <summary>Makes Metropolis tests, and counts how they went.</summary>
internal sealed class AcceptanceTally
{
    public long Proposed { get; private set; }

    public long Accepted { get; private set; }

    public bool Accepts(ref RandomSource random, double logRatio)
    {
        bool accepted = Metropolis.Accepts(ref random, logRatio);
        Proposed++;
        Accepted += accepted ? 1 : 0;
        return accepted;
    }

    public void Clear()
    {
        Proposed = 0;
        Accepted = 0;
    }
}
