namespace Fenrir;

/// <summary>How independent draws are summarised a block at a time, and the room that each cell needs for it.</summary>
internal sealed class StreamPlan
{
    /// <summary>The chance that some bracket of some cell misses, which costs a second pass and no more.</summary>
    private const double UsualRisk = 0.02;

    /// <summary>Below this, narrowing the brackets after each block would cost more than the draws.</summary>
    private const int LeastBlock = 256;

    /// <summary>The brackets hold about 5 √N draws, and a block should be no smaller.</summary>
    private const double BlockForRoot = 5;

    private readonly RankWindow[][] windows;

    public StreamPlan(int draws, long cells, double risk = UsualRisk)
    {
        Draws = draws;
        BlockLength = Math.Max(LeastBlock, (int)(BlockForRoot * Math.Sqrt(draws)) & -8);
        Blocks = (draws + BlockLength - 1) / BlockLength;
        double riskOfEnd = risk / (2.0 * Shares.Length * Blocks * cells);
        windows = new RankWindow[Blocks][];
        Rooms = new int[Shares.Length];
        for (int block = 0; block < Blocks; block++)
        {
            windows[block] = new RankWindow[Shares.Length];
            for (int i = 0; i < Shares.Length; i++)
            {
                windows[block][i] = RankWindow.Of(Shares[i], SeenAfter(block), draws, riskOfEnd);
                Rooms[i] = Math.Max(Rooms[i], windows[block][i].Length + (2 * QuantileBracket.Slack));
            }
        }

        Room = Rooms.Sum();
    }

    /// <summary>Those of the lower end, the median and the upper end.</summary>
    public static ReadOnlySpan<double> Shares => [0.025, 0.5, 0.975];

    public int Draws { get; }

    public int BlockLength { get; }

    public int Blocks { get; }

    /// <summary>The most draws that each quantile's bracket keeps between blocks.</summary>
    public int[] Rooms { get; }

    /// <summary>Their sum.</summary>
    public int Room { get; }

    public int SeenAfter(int block) => (int)Math.Min(Draws, (block + 1L) * BlockLength);

    public int LengthOf(int block) => SeenAfter(block) - (block * BlockLength);

    /// <summary>One for each quantile.</summary>
    public RankWindow[] WindowsAfter(int block) => windows[block];
}
