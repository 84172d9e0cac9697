namespace Fenrir;

/// <summary>
/// A family of models, bound to a design. It is all that the other layers see of a family, and each of them adds the
/// part that it needs: docs/architecture.md, "Families of models".
/// </summary>
internal partial interface IEngine
{
    Design Design { get; }

    /// <summary>The floats in a kept draw. Only the engine knows what they mean.</summary>
    long DrawWidth { get; }

    /// <summary>What they mean, for the header of a saved fit.</summary>
    string DrawLayout { get; }

    RunPolicy Policy { get; }

    /// <summary>How long a fit runs where its options do not say.</summary>
    RunLength UsualLength(FitOptions options);

    /// <summary>Runs a fit by the method of the plan's options, or refuses that method.</summary>
    FitRecord Run(FitPlan plan, Workers workers);

    /// <summary>Turns the parameters of a draw, which its prior speaks of, into those that results give.</summary>
    void Restate(FitRecord fit, int draw, Span<double> parameters) { }

    /// <summary>Writes one sample's η, with a row for each log-ratio and a column for each draw.</summary>
    void ReadRatios(FitRecord fit, int sample, MatrixSpan target);

    /// <param name="fit">The fit.</param>
    /// <param name="schedule">Steps that include all its samples.</param>
    /// <param name="noiseRows">The new samples whose noise is to be drawn too.</param>
    IReplay NewReplay(FitRecord fit, Schedule schedule, int noiseRows = 0);
}

/// <summary>Makes the states that go with a kept draw. One thread's workspace.</summary>
internal interface IReplay
{
    /// <summary>A row for each new sample: its noise in log-ratios against the last category, before √γ.</summary>
    MatrixSpan Noise { get; }

    void Draw(int draw, ref RandomSource random);

    /// <summary>Q rows of those log-ratios for each of some points of the schedule.</summary>
    MatrixSpan StatesAt(int point, int points = 1);
}

/// <param name="Draws">Those that are kept, in all.</param>
/// <param name="Warmup">The iterations of each chain.</param>
/// <param name="Thinning">The iterations for each draw, until a run goes on.</param>
/// <param name="MostGrowth">A run that goes on by itself stops when it is this many times as long.</param>
internal sealed record RunLength(
    int Draws = FitPlan.UsualDraws,
    int Warmup = FitPlan.UsualWarmup,
    int Thinning = 1,
    int MostGrowth = 16
);

/// <summary>What a family's chains need on one design.</summary>
/// <param name="ThreadDoubles">The memory that a thread works in. Infinite if it would not fit in arrays.</param>
/// <param name="WarmsUpAgain">Whether a first run with slow parameters is dropped for a longer warm-up.</param>
/// <param name="FactorsMixBetter">Whether the factor model is the first remedy for a fit that fails.</param>
internal sealed record RunPolicy(double ThreadDoubles, bool WarmsUpAgain, bool FactorsMixBetter = false);
