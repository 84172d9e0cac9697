namespace Fenrir;

/// <summary>The usual summaries of a fit, from <see cref="Posterior.Summarize"/>.</summary>
public sealed class FitSummaries
{
    /// <param name="tables">In the order of <see cref="TablesOf"/>.</param>
    /// <param name="states">The number of states.</param>
    /// <param name="drawingTime">The time that went on drawing them.</param>
    internal FitSummaries(Summary[] tables, int states, TimeSpan drawingTime)
    {
        Proportions = tables[0];
        Covariance = tables[1];
        Correlations = tables[2];
        ImmutableArray<Summary> parts = [.. tables.Skip(3)];
        States = parts[..states];
        Contributions = parts[states..];
        DrawingTime = drawingTime;
    }

    /// <summary>The underlying composition.</summary>
    public Summary Proportions { get; }

    /// <summary>Σ.</summary>
    public Summary Covariance { get; }

    /// <summary>Σ scaled to a unit diagonal.</summary>
    public Summary Correlations { get; }

    /// <summary>One for each of <see cref="Trajectories.StateNames"/>.</summary>
    public ImmutableArray<Summary> States { get; }

    /// <summary>One for each of <see cref="Trajectories.ComponentNames"/>, or none if there is only one.</summary>
    public ImmutableArray<Summary> Contributions { get; }

    /// <summary>
    /// The part of the call that counts as inference: drawing the states, and in a stream forming Σ with them.
    /// </summary>
    internal TimeSpan DrawingTime { get; }

    /// <summary>The number of tables that have a row for each occasion.</summary>
    internal static int TablesByOccasion(Trajectories fit) => 1 + fit.StateNames.Length + SeveralComponents(fit).Length;

    internal static Draws[] TablesOf(Trajectories fit, Coordinates coordinates, CovarianceDraws covariance) =>
        [
            fit.Proportions(),
            covariance.Entries,
            covariance.Correlations,
            .. fit.StateNames.Select(name => fit.States(name, coordinates)),
            .. SeveralComponents(fit).Select(name => fit.Contribution(name, coordinates)),
        ];

    internal static ImmutableArray<string> SeveralComponents(Trajectories fit) =>
        fit.ComponentNames.Length > 1 ? fit.ComponentNames : [];
}
