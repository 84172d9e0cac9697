namespace Fenrir;

/// <summary>The two ranks, counted from 0, between which a quantile of some draws is interpolated.</summary>
internal readonly record struct QuantilePlace(int First, int Second, double PartWay)
{
    [MethodImpl(Jit.Inline)]
    public static QuantilePlace Of(double share, int draws)
    {
        double place = share * (draws - 1);
        int first = (int)place;
        return new QuantilePlace(first, Math.Min(first + 1, draws - 1), place - first);
    }

    [MethodImpl(Jit.Inline)]
    public double Between(double atFirst, double atSecond) => atFirst + (PartWay * (atSecond - atFirst));

    /// <summary>The quantile, from the draws of a bracket that holds both ranks. It may reorder them.</summary>
    /// <param name="inside">Those draws.</param>
    /// <param name="below">The number of draws below the bracket.</param>
    [MethodImpl(Jit.Inline)]
    public double Among(Span<double> inside, int below)
    {
        (double atFirst, double atSecond) = Moments.Ranked(inside, First - below, Second - below);
        return Between(atFirst, atSecond);
    }
}
