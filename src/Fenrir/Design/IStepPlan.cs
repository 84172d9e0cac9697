namespace Fenrir;

/// <summary>The steps of a filter, with what does not depend on the parameters worked out.</summary>
internal interface IStepPlan
{
    ParameterLayout Parameters { get; }

    /// <summary>Q.</summary>
    int States { get; }

    /// <summary>The stretches of steps that each begin from an initial state.</summary>
    SeriesRun[] Series { get; }

    /// <summary>F for each step.</summary>
    double[] Observations { get; }

    /// <summary>γ for each step: infinite without a sample.</summary>
    double[] ObservationVariances { get; }

    /// <summary>For each step, which G and W it has.</summary>
    int[] Kinds { get; }

    int KindCount { get; }

    /// <summary>The doubles that <see cref="Evaluate"/> and the filter need. It is at least Q².</summary>
    int ScratchLength { get; }

    /// <summary>Writes G and W for every kind of step.</summary>
    void Evaluate(ReadOnlySpan<double> parameters, Span<double> g, Span<double> w, Span<double> scratch);
}
