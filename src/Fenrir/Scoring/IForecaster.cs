namespace Fenrir;

/// <content>What scoring needs of a family.</content>
internal partial interface IEngine
{
    /// <summary>Goes on from a fit of this design's earlier samples.</summary>
    /// <param name="earlier">The fit.</param>
    /// <param name="together">Whether a sample informs every series, and not only its own.</param>
    /// <param name="cancellation">Stops the work.</param>
    IForecaster ForecasterFrom(FitRecord earlier, bool together, CancellationToken cancellation);
}

/// <summary>Follows the series of a table by the fitted model alone, with nothing to hide its faults.</summary>
internal interface IForecaster
{
    /// <summary>
    /// Takes one of the design's samples. Each series' come in order of time, and if together, all do.
    /// </summary>
    void Take(CountRow sample);

    /// <summary>What is known of a series when its next sample, at this time, has not yet been taken.</summary>
    IForecast Of(string series, TimePoint time);
}

/// <summary>The predictive distribution of a series' later samples.</summary>
internal interface IForecast
{
    /// <summary>Of a sample's counts, given their total.</summary>
    double LogProbability(CountRow sample);

    /// <summary>Draws the shares of a sample like the last one that was scored.</summary>
    void DrawShares(ref RandomSource random, Span<double> shares);
}
