namespace Fenrir;

/// <summary>The size of a fit: how its draws are shared among chains, and whether there is room for them.</summary>
internal sealed class FitPlan
{
    public const int UsualDraws = 2000;

    public const int UsualWarmup = 300;

    /// <summary>Split R-hat needs four draws in each half.</summary>
    private const int LeastChainLength = 8;

    /// <summary>Enough that chains which disagree are likely to show it.</summary>
    private const int UsualChains = 4;

    /// <summary>The length of the largest array, rounded down.</summary>
    public const double LongestArray = 2e9;

    private readonly Design design;
    private readonly FitOptions options;
    private readonly int warmup;

    public FitPlan(IEngine engine, FitOptions options, IJudge judge, WarmStart? warmStart = null)
    {
        Judge = judge;
        options.Check();
        Engine = engine;
        design = engine.Design;
        this.options = options;
        IsIndependent = options.Settings.IsIndependentFor(design);
        WarmStart = warmStart;
        Usual = engine.UsualLength(options);
        Usual = warmStart?.Bound(Usual) ?? Usual;
        int draws = options.Draws ?? Usual.Draws;
        int usualChains = IsIndependent ? 1 : Math.Clamp(draws / LeastChainLength, 1, UsualChains);
        Chains = options.Chains > 0 ? options.Chains : usualChains;
        ChainLength = (draws + Chains - 1) / Chains;
        warmup = options.Warmup ?? Usual.Warmup;
        CheckDraws();
        CheckMemory();
    }

    public IEngine Engine { get; }

    public IJudge Judge { get; }

    public FitOptions Options => options;

    public WarmStart? WarmStart { get; }

    public bool IsIndependent { get; }

    /// <summary>Whether the chains go on until they have converged.</summary>
    public bool GoesOn => options.Draws is null && !IsIndependent;

    public int Chains { get; }

    public int ChainLength { get; }

    /// <summary>How long its family would run.</summary>
    public RunLength Usual { get; }

    public int Draws => Chains * ChainLength;

    public long BudgetBytes => (long)options.MemoryMegabytes << 20;

    /// <summary>A record with room for the parameters, around the given draws.</summary>
    public FitRecord NewRecord(KeptDraws kept)
    {
        ChainReport[] reports =
        [
            .. Enumerable.Range(options.FirstChain, Chains).Select(number => new ChainReport(number)),
        ];
        double[] parameters = new double[Draws * design.Space.Parameters.Count];

        return new FitRecord(
            Engine,
            options.Settings,
            options.Seed,
            IsIndependent ? 0 : warmup,
            reports,
            parameters,
            kept
        )
        {
            Threads = options.Threads,
            BudgetBytes = BudgetBytes,
        };
    }

    private void CheckDraws()
    {
        Require.That(
            IsIndependent || ChainLength >= LeastChainLength,
            options.Draws ?? Draws,
            Setting.Draws,
            $"at least {LeastChainLength} for each chain, so that convergence can be checked"
        );

        // A summary holds all draws of a row in one array, with a few rows to spare.
        const int SpareRows = 16;
        double longestRow = Math.Max(design.Space.Parameters.Count, design.Categories + SpareRows);
        Require.That(
            Draws * longestRow < LongestArray,
            options.Draws ?? Draws,
            Setting.Draws,
            "under 2 billion divided by the number of categories"
        );
    }

    private void CheckMemory()
    {
        double stateWidth = StatePlaces.WidthOf(design.Space, design.Samples, design.Schedule.Series.Length);
        double threadDoubles = Engine.Policy.ThreadDoubles + ((double)Draws * design.Categories);
        double keptBytes = (double)sizeof(float) * Draws * ((IsIndependent ? 0 : Engine.DrawWidth) + stateWidth);
        double needed =
            (sizeof(double) * Math.Max(Math.Min(options.Threads, Draws), GoesOn ? Chains : 1) * threadDoubles)
            + Math.Min(keptBytes, BudgetBytes);
        double available = StorageRoom.MachineBytes;
        if (needed > available)
        {
            string amount = double.IsFinite(needed)
                ? $"about {Wording.Gigabytes(needed)} of memory"
                : "larger arrays than .NET has";
            throw new InputException(words =>
                $"The fit would need {amount}, and the machine has "
                + $"{Wording.Gigabytes(available)}. Use fewer categories ({words(Setting.Top)}) or threads "
                + $"({words(Setting.Threads)}), or keep fewer draws in memory ({words(Setting.MemoryMegabytes)})."
            );
        }

        // Draws that may stream need no room unless they come to be held, and are refused then.
        if (!(IsIndependent && options.DeferStates))
        {
            StorageRoom.Require(keptBytes, 0, inFile: keptBytes > BudgetBytes);
        }
    }
}
