namespace Fenrir;

/// <summary>One feature of the table, beside its range in simulated tables.</summary>
public sealed class CheckedStatistic
{
    private const double Tail = 0.025;

    internal CheckedStatistic(string name, double observed, double[] simulated)
    {
        Name = name;
        Observed = observed;

        Array.Sort(simulated);
        int inTail = (int)(Tail * simulated.Length);
        Lower = simulated[inTail];
        Upper = simulated[^(inTail + 1)];

        // The data count as one more table, so that p is never 0.
        int atMost = simulated.Count(value => value <= observed);
        int atLeast = simulated.Count(value => value >= observed);
        PValue = Math.Min(1, 2.0 * (1 + Math.Min(atMost, atLeast)) / (simulated.Length + 1));
    }

    /// <summary>"zeros", "diversity", "change" or "spread".</summary>
    public string Name { get; }

    /// <summary>Its value in the data.</summary>
    public double Observed { get; }

    /// <summary>The 2.5% quantile over the simulated tables.</summary>
    public double Lower { get; }

    /// <summary>The 97.5% quantile over the simulated tables.</summary>
    public double Upper { get; }

    /// <summary>
    /// The two-sided share of simulated tables that are as extreme as the data. Near 0, the model misses this feature.
    /// </summary>
    public double PValue { get; }
}
