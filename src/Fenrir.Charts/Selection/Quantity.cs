namespace Fenrir.Charts;

/// <summary>One quantity's estimate and its draws, chain after chain.</summary>
internal sealed record Quantity(Estimate Estimate, double[] Values)
{
    /// <summary>A fixed parameter has the same value in every draw.</summary>
    public bool Varies { get; } = Array.Exists(Values, value => value != Values[0]);

    public static Quantity[] Parameters(Posterior posterior, CancellationToken cancellation)
    {
        Draws draws = posterior.Parameters();
        double[,] values = draws.Row(0);
        IEnumerable<Estimate> estimates = draws.Summarize(cancellation).Estimates();
        return [.. estimates.Select((estimate, column) => new Quantity(estimate, Column(values, column)))];
    }

    public static double[] Column(double[,] row, int column)
    {
        double[] values = new double[row.GetLength(0)];
        for (int draw = 0; draw < values.Length; draw++)
        {
            values[draw] = row[draw, column];
        }

        return values;
    }
}
