namespace Fenrir;

/// <summary>
/// The stretches, which free the parameters of a table with few samples. Each is tried where the table's shape suits
/// it, and dropped in warm-up if it does not help.
/// </summary>
internal sealed class WideMoves(ChainState chain)
{
    private StretchTuner? builtStretch;
    private StretchTuner? stretch;
    private ZeroStretchTuner? zeros = ZeroStretchTuner.Suits(chain.Problem) ? new ZeroStretchTuner(chain) : null;
    private SpectrumTuner? spectrum;
    private bool triesSpectrum = SpectrumTuner.Suits(chain.Problem);
    private bool hasRun;

    /// <summary>Chooses those of the window that starts at a stage.</summary>
    public IEnumerable<IMove> Rebuild(WarmupStage stage)
    {
        stretch = StretchIfNeeded(stage);
        bool judges = stage.IsSettling && hasRun;
        hasRun = true;
        zeros = judges && zeros is { Helps: false } ? null : zeros;
        triesSpectrum &= !(judges && spectrum is { Helps: false });
        spectrum = triesSpectrum ? new SpectrumTuner(chain) : null;
        IMove?[] moves = [stretch?.Move, zeros?.Move, spectrum?.Move];
        return moves.OfType<IMove>();
    }

    public void Prepare(WarmupStage stage)
    {
        stretch?.Prepare(stage);
        zeros?.Prepare(stage);
    }

    public void Observe()
    {
        stretch?.Observe();
        zeros?.Observe();
        spectrum?.Observe();
    }

    private StretchTuner? StretchIfNeeded(WarmupStage stage)
    {
        Problem problem = chain.Problem;
        if (problem.Ratios <= Problem.MostAxes || !problem.IsWide(problem.Striped.Slots))
        {
            return null;
        }

        // Chains start with more noise than most tables have, and this is what takes them down quickly.
        builtStretch ??= new StretchTuner(chain);
        bool helps = builtStretch.Split(chain.Density.Scale) || !stage.IsSettling;
        return helps && builtStretch.Move.Directions.Length > 0 ? builtStretch : null;
    }
}
