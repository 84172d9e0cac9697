namespace Fenrir.Kernels;

/// <summary>What a Kalman filter finds before it sees any data, in each lane.</summary>
/// <param name="steps">The model.</param>
/// <param name="mostColumns">The most regressors that are filtered beside the data.</param>
internal sealed unsafe class PackGains<T>(PackSteps steps, int mostColumns)
    where T : unmanaged, IPack<T>
{
    /// <summary>Q for each step.</summary>
    public Sheet<T> Gains { get; } = new(steps.Count * steps.States);

    /// <summary>One over the sd of each step's forecast.</summary>
    public Sheet<T> Scales { get; } = new(steps.Count);

    /// <summary>
    /// For each step, the standardised forecast errors of the regressors. A walk keeps only a band of them.
    /// </summary>
    public Sheet<T> Whitened { get; } = new((steps.IsWalk ? PackProducts<T>.Band : steps.Count) * mostColumns);

    /// <summary>The regressors that were filtered.</summary>
    public T* Table { get; set; }

    public int Columns { get; set; }

    /// <summary>Room for a covariance, the states of each regressor, and the terms of one step.</summary>
    public Sheet<T> Scratch { get; } = new(((steps.States + 1) * ((2 * steps.States) + mostColumns)) + 3);
}
