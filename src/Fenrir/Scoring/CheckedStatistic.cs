namespace Fenrir;

/// <summary>One feature of the table, beside its range in simulated tables.</summary>
/// <param name="Name">"zeros", "diversity", "change" or "spread".</param>
/// <param name="Observed">Its value in the data.</param>
/// <param name="Lower">The 2.5% quantile over the simulated tables.</param>
/// <param name="Upper">The 97.5% quantile over the simulated tables.</param>
/// <param name="PValue">
/// The two-sided share of simulated tables that are as extreme as the data. Near 0, the model misses this feature.
/// </param>
public sealed record CheckedStatistic(string Name, double Observed, double Lower, double Upper, double PValue)
{
    internal static CheckedStatistic Of(string name, double observed, double[] simulated)
    {
        var shape = new DrawShape(simulated.Length, Chains: 1, Independent: true, Threads: 1);
        Statistics range = CellSummarizer.Summarize(shape, simulated);

        // The data count as one more table, so that p is never 0.
        int atMost = simulated.Count(value => value <= observed);
        int atLeast = simulated.Count(value => value >= observed);
        double p = Math.Min(1, 2.0 * (1 + Math.Min(atMost, atLeast)) / (simulated.Length + 1));
        return new(name, observed, range.Lower, range.Upper, p);
    }
}
