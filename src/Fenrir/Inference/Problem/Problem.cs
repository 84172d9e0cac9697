using MathNet.Numerics;

namespace Fenrir;

/// <summary>A model joined to a table: everything that the threads of a fit share and none changes.</summary>
internal sealed class Problem
{
    /// <summary>The cells of a table are indexed by 32-bit integers, twice over.</summary>
    private const long MostCells = 1_000_000_000;

    private readonly Lazy<StripedData> striped;
    private readonly Dictionary<string, double> lastPositions = [];

    /// <param name="resolved">A model with no default left open.</param>
    /// <param name="counts">The data.</param>
    public Problem(Model resolved, CountTable counts)
    {
        Counts = counts;
        Space = new StateSpace(resolved, counts.Categories);
        Observed = [.. counts.Rows.Where(row => row.Total > 0)];
        if (Observed.Length == 0)
        {
            throw new InputException(
                "Every sample has a total of 0, so there is nothing to fit. "
                    + "Check that the right columns were read as counts."
            );
        }

        if ((long)(Observed.Length + 8) * counts.Categories.Length >= MostCells)
        {
            throw new InputException(words =>
                $"The table has a billion cells or more. Keep fewer categories ({words(Setting.Top)})."
            );
        }

        Clocks = ClocksOf(counts, resolved.Step!);
        Schedule = new Schedule(Space, Clocks, Array.ConvertAll(Observed, row => new Stop(row.Occasion, true)));
        foreach (CountRow row in counts.Rows)
        {
            lastPositions[row.Occasion.Series] = Clocks[row.Occasion.Series].Position(row.Occasion.Time);
        }

        striped = new(() => new StripedData(this));
    }

    public CountTable Counts { get; }

    public StateSpace Space { get; }

    /// <summary>The N samples that have counts.</summary>
    public CountRow[] Observed { get; }

    public Dictionary<string, SeriesClock> Clocks { get; }

    /// <summary>One step for each observed sample.</summary>
    public Schedule Schedule { get; }

    public StripedData Striped => striped.Value;

    public int Samples => Observed.Length;

    public int Categories => Counts.Categories.Length;

    public int Ratios => Categories - 1;

    /// <summary>N × P: the numbers in a draw of η.</summary>
    public long RatioCells => (long)Samples * Ratios;

    /// <summary>ν_N.</summary>
    public double PosteriorDegreesOfFreedom => Space.DegreesOfFreedom + Samples;

    public static Problem Of(Model model, CountTable counts)
    {
        ArgumentNullException.ThrowIfNull(counts);
        return new(model.Resolve(counts.Categories.Length, counts), counts);
    }

    public static Dictionary<string, SeriesClock> ClocksOf(CountTable counts, TimeStep step)
    {
        bool monthEnds = SeriesClock.AllMonthEnds(counts);
        var clocks = new Dictionary<string, SeriesClock>();
        foreach (CountRow row in counts.Rows)
        {
            clocks.TryAdd(row.Occasion.Series, new SeriesClock(row.Occasion.Time, step, monthEnds));
        }

        return clocks;
    }

    /// <summary>The position of a series' last row on its clock.</summary>
    public double LastPosition(string series) => lastPositions[series];

    public bool FallsOnWholeSteps() =>
        Counts.Rows.All(row => double.IsInteger(Clocks[row.Occasion.Series].Position(row.Occasion.Time)));

    /// <summary>
    /// Whether algebra on this many rows is smaller than on P × P. It pays only where Ξ has a ready shape.
    /// </summary>
    public bool IsWide(long rows) => Ratios > rows && Space.Model.Covariance.ShapeMatrix is null;

    /// <summary>The terms of ln p(η) that depend on neither η nor the parameters.</summary>
    public double LogConstant()
    {
        double nu = Space.DegreesOfFreedom;
        double sum = -0.5 * Samples * Ratios * Math.Log(Math.PI);
        for (int i = 0; i < Ratios; i++)
        {
            sum += SpecialFunctions.GammaLn((nu + Samples - i) / 2) - SpecialFunctions.GammaLn((nu - i) / 2);
        }

        return sum;
    }
}
