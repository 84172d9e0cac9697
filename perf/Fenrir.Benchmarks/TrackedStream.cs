namespace Fenrir.Benchmarks;

/// <summary>A tracker, and an endless stream of samples with heavy tails for it.</summary>
internal sealed class TrackedStream
{
    private const int Fitted = 100;
    private const int Later = 500;

    private readonly Tracker tracker;
    private readonly CountRow[] rows;
    private int next;

    public TrackedStream(int categories, bool hasFactors)
    {
        var table = new FactorTable(categories, Fitted + Later, isHeavy: true, seed: 1);
        Model model = Model.Of(Component.Level());
        var brief = new SampleOptions
        {
            Draws = 50,
            Chains = 1,
            Warmup = 100,
        };
        Fit = (hasFactors ? model : model.WithFullCovariance()).Sample(table.UpTo(Fitted), brief);
        tracker = Fit.Track();

        // Forwards and backwards again, so that the stream never jumps.
        CountRow[] later = [.. table.Counts.Rows[Fitted..]];
        rows = [.. later, .. Enumerable.Reverse(later)];
    }

    public Posterior Fit { get; }

    /// <summary>The first samples of the stream.</summary>
    public IEnumerable<CountRow> Rows(int count) =>
        Enumerable
            .Range(0, count)
            .Select(place => new CountRow(new(Fitted + 1 + place), rows[place % rows.Length].Counts));

    public double Update() => tracker.Update(Fitted + 1 + next, rows[next++ % rows.Length].Counts.AsSpan()).PValue;
}
