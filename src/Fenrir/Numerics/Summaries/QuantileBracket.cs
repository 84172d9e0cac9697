namespace Fenrir;

/// <summary>
/// What is kept of a stream of draws for one quantile: those in [low, high), and the number below. The bracket closes
/// in as draws come. The draws inside are in a pool that the caller holds.
/// </summary>
internal struct QuantileBracket()
{
    /// <summary>In ranks: how far outside its window an end may stay. An exact cut would take more trials.</summary>
    public const int Slack = 6;

    /// <summary>Ties can keep a search from ever ending, and a sort then decides.</summary>
    private const int MostTrials = 12;

    private double low = double.NegativeInfinity;
    private double high = double.PositiveInfinity;
    private int below;

    /// <summary>The number of draws inside, which are the first of the pool.</summary>
    public int Inside { get; private set; }

    /// <summary>Appends those inside to the pool, which needs room for all. It reads none of the pool.</summary>
    [MethodImpl(Jit.Inline)]
    public void Add(ReadOnlySpan<double> draws, Span<double> pool) =>
        Inside += Moments.Between(draws, low, high, pool[Inside..], ref below);

    /// <summary>Drops the draws outside a window. The least and the most are those of all draws so far.</summary>
    [MethodImpl(Jit.Hot)]
    public void Narrow(RankWindow window, Span<double> pool, double least, double most)
    {
        Span<double> inside = pool[..Inside];
        var range = (Math.Max(low, least), Math.Min(high, most));

        // The window's ranks within the pool. A window that was already missed is clamped to it.
        int first = Math.Min(window.First - below, Inside - 1);
        int pastLast = Math.Max(window.Last + 1 - below, 1);

        // An end moves only to a place with some of the pool beyond it, so the bracket never widens.
        if (first > Slack)
        {
            low = TryCut(inside, first - Slack, first, range) ?? Sorted(inside)[first];
        }

        if (pastLast < Inside - Slack)
        {
            high = TryCut(inside, pastLast, pastLast + Slack, range) ?? Math.BitIncrement(Sorted(inside)[pastLast - 1]);
        }

        Inside = Moments.Between(inside, low, high, pool, ref below);
    }

    /// <summary>The quantile, once all draws are in. It is null if the bracket has missed it.</summary>
    public readonly double? Quantile(double share, int draws, Span<double> pool)
    {
        var place = QuantilePlace.Of(share, draws);
        bool isInside = place.First >= below && place.Second < below + Inside;
        return isInside ? place.Among(pool[..Inside], below) : null;
    }

    private static Span<double> Sorted(Span<double> values)
    {
        values.Sort();
        return values;
    }

    /// <summary>A number whose rank among the values is within two bounds, by interpolation.</summary>
    [MethodImpl(Jit.Hot)]
    private static double? TryCut(ReadOnlySpan<double> values, int minRank, int maxRank, (double From, double To) range)
    {
        int belowFrom = 0;
        int belowTo = values.Length;
        for (int attempt = 0; attempt < MostTrials; attempt++)
        {
            double aim = 0.5 * (minRank + maxRank);
            double partWay = Math.Clamp((aim - belowFrom) / (belowTo - belowFrom), 0.1, 0.9);

            // Shares that span orders of magnitude are spread more evenly in their logarithms.
            bool inLogs = range.From > 0 && range.To > 8 * range.From;
            double trial = inLogs
                ? Math.Exp(double.Lerp(Math.Log(range.From), Math.Log(range.To), partWay))
                : range.From + ((range.To - range.From) * partWay);
            int count = Moments.CountBelow(values, trial);
            if (count < minRank)
            {
                range.From = trial;
                belowFrom = count;
            }
            else if (count > maxRank)
            {
                range.To = trial;
                belowTo = count;
            }
            else
            {
                return trial;
            }
        }

        return null;
    }
}
