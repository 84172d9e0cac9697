namespace Fenrir;

/// <summary>
/// What is kept of a stream of draws for one quantile: those in [low, high), and the number below. The bracket closes
/// in as draws come, after Munro and Paterson (1980). The draws inside are in a pool that the caller holds.
/// </summary>
internal struct QuantileBracket()
{
    /// <summary>In ranks: how far outside its window an end may stay. An exact cut would take more counts.</summary>
    public const int Slack = 6;

    /// <summary>Ties can keep a search from ever ending, and a sort then decides.</summary>
    private const int MostCounts = 12;

    private double low = double.NegativeInfinity;
    private double high = double.PositiveInfinity;
    private int below;

    /// <summary>The number of draws in the pool.</summary>
    public int Inside { get; private set; }

    /// <summary>Takes in more draws. The pool needs room for all of them.</summary>
    [MethodImpl(Jit.Inline)]
    public void Add(ReadOnlySpan<double> draws, Span<double> pool) =>
        Inside += Moments.Between(draws, low, high, pool[Inside..], ref below);

    /// <summary>Drops the draws outside a window. The least and the most are those of all draws so far.</summary>
    [MethodImpl(Jit.Hot)]
    public void Narrow(RankWindow window, Span<double> pool, double least, double most)
    {
        Span<double> inside = pool[..Inside];
        var range = (Math.Max(low, least), Math.Min(high, most));
        int first = Math.Min(window.First - below, Inside - 1);
        int pastLast = Math.Max(window.Last + 1 - below, 1);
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
        double place = share * (draws - 1);
        int first = (int)place;
        int second = Math.Min(first + 1, draws - 1);
        if (first < below || second >= below + Inside)
        {
            return null;
        }

        (double a, double b) = Moments.Ranked(pool[..Inside], first - below, second - below);
        return a + ((place - first) * (b - a));
    }

    private static Span<double> Sorted(Span<double> values)
    {
        values.Sort();
        return values;
    }

    /// <summary>A number with a count of the values below it that lies within two bounds, by interpolation.</summary>
    [MethodImpl(Jit.Hot)]
    private static double? TryCut(ReadOnlySpan<double> values, int fewest, int most, (double From, double To) range)
    {
        int belowFrom = 0;
        int belowTo = values.Length;
        for (int attempt = 0; attempt < MostCounts; attempt++)
        {
            double aim = 0.5 * (fewest + most);
            double partWay = Math.Clamp((aim - belowFrom) / (belowTo - belowFrom), 0.1, 0.9);

            // Shares that span orders of magnitude are spread more evenly in their logarithms.
            bool inLogs = range.From > 0 && range.To > 8 * range.From;
            double trial = inLogs
                ? Math.Exp(double.Lerp(Math.Log(range.From), Math.Log(range.To), partWay))
                : range.From + ((range.To - range.From) * partWay);
            int count = Moments.CountBelow(values, trial);
            if (count < fewest)
            {
                range.From = trial;
                belowFrom = count;
            }
            else if (count > most)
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
