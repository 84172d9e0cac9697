namespace Fenrir;

/// <content>The measurements behind the verdict.</content>
public sealed partial class Posterior
{
    /// <summary>How the results are to be given, and so are judged. It must be set before they are.</summary>
    internal ResultView View { get; set; } = ResultView.Usual;

    internal Convergence MeasureConvergence(CancellationToken cancellation) =>
        Fit.KnownConvergence ??= Fit.IsIndependent
            ? Convergence.OfIndependent(DrawCount)
            : new ConvergenceCheck(atSamples ?? this, cancellation).Measure();
}
