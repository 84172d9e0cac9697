namespace Fenrir.Kernels;

/// <summary>What a Kalman filter finds before it sees any data, in each lane.</summary>
/// <param name="steps">Their number.</param>
/// <param name="states">Q.</param>
/// <param name="mostColumns">The most regressors that are filtered beside the data.</param>
internal sealed class PackGains<T>(int steps, int states, int mostColumns)
    where T : unmanaged, IPack<T>
{
    /// <summary>Q for each step.</summary>
    public Sheet<T> Gains { get; } = new(steps * states);

    /// <summary>One over the sd of each step's forecast.</summary>
    public Sheet<T> Scales { get; } = new(steps);

    /// <summary>For each step, the standardised forecast errors of the regressors.</summary>
    public Sheet<T> Whitened { get; } = new(steps * mostColumns);

    /// <summary>The regressors that were filtered.</summary>
    public int Columns { get; set; }

    /// <summary>Room for a covariance, the states of each regressor, and the terms of one step.</summary>
    public Sheet<T> Scratch { get; } = new(states * ((2 * states) + mostColumns + 2));
}
