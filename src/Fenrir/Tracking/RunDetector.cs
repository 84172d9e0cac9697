using System.Runtime.InteropServices;

namespace Fenrir;

/// <summary>Page's two-sided CUSUM: the evidence, in nats, that N(0, 1) scores have lately been shifted.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct RunDetector
{
    private double rise;
    private double fall;

    public readonly double Evidence => Math.Max(rise, fall);

    /// <summary>Adds a score's log likelihood ratio for a mean of ±shift, and forgets evidence against it.</summary>
    public void Add(double score, double shift)
    {
        rise = Math.Max(0, rise + (shift * (score - (shift / 2))));
        fall = Math.Max(0, fall + (shift * (-score - (shift / 2))));
    }
}
