namespace Fenrir;

/// <summary>Page's two-sided CUSUM: the evidence, in nats, that N(0, 1) scores have lately been shifted.</summary>
internal struct CusumTest(double rise, double fall)
{
    public double Rise { get; private set; } = rise;

    public double Fall { get; private set; } = fall;

    public readonly double Evidence => Math.Max(Rise, Fall);

    /// <summary>Adds a score's log likelihood ratio for a mean of ±shift, and forgets evidence against it.</summary>
    public void Add(double score, double shift)
    {
        Rise = Math.Max(0, Rise + (shift * (score - (shift / 2))));
        Fall = Math.Max(0, Fall + (shift * (-score - (shift / 2))));
    }
}
