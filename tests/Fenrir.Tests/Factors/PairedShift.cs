namespace Fenrir.Tests;

/// <summary>The statistic whose distribution differs most between exact draws and what a move makes of them.</summary>
/// <param name="Errors">In standard errors.</param>
/// <param name="Name">Which it is.</param>
internal sealed record PairedShift(double Errors, string Name)
{
    /// <summary>With some 5,000 comparisons in all, right moves fail one run in 350.</summary>
    public const double Limit = 5;

    /// <summary>Less than this is rounding in single precision, which may lean one way.</summary>
    private const double LeastChange = 1e-4;

    public static bool Differ(double before, double after) =>
        !(Math.Abs(after - before) <= LeastChange * (1 + Math.Abs(before) + Math.Abs(after)));

    public static PairedShift Largest(List<Statistic>[] before, List<Statistic>[] after, Drawn drawn = Drawn.All)
    {
        return Enumerable
            .Range(0, before[0].Count)
            .Where(i => before[0][i].Needs <= drawn)
            .Select(Of)
            .MaxBy(shift => shift.Errors);

        PairedShift Of(int i)
        {
            double[] first = Array.ConvertAll(before, all => all[i].Value);
            double[] second =
            [
                .. after.Select((all, draw) => Differ(first[draw], all[i].Value) ? all[i].Value : first[draw]),
            ];
            Assert.True(Array.TrueForAll(second, double.IsFinite), $"'{before[0][i].Name}' is not finite.");
            return new(
                first.AsSpan().SequenceEqual(second) ? 0 : Invariance.ShiftOfRanks(first, second),
                $"{before[0][i].Name} ({i})"
            );
        }
    }
}
