namespace Fenrir;

/// <summary>
/// Draws Σ and Θ given η: docs/mathematics.md, "States". One thread's workspace; a draw allocates nothing.
/// </summary>
internal abstract class Uncollapser
{
    private readonly int extraRows;

    /// <param name="problem">The fit's problem.</param>
    /// <param name="schedule">Steps that include all its samples.</param>
    /// <param name="ownRows">The rows of N(0, Σ) that a draw of the states takes.</param>
    /// <param name="extraRows">Further rows to draw, for observation noise.</param>
    protected Uncollapser(Problem problem, Schedule schedule, int ownRows, int extraRows)
    {
        this.extraRows = extraRows;
        Schedule = schedule;
        Values = new Matrix(problem.Samples, problem.Ratios);
        States = new Matrix(schedule.Points * schedule.States, problem.Ratios);
        Noise = NoiseSource.For(problem, ownRows + extraRows);
    }

    public Schedule Schedule { get; }

    /// <summary>A row for each sample: η before a pass, and the whitened errors E after it.</summary>
    public Matrix Values { get; }

    /// <summary>Q rows for each of the schedule's points. Shared states are repeated in each series.</summary>
    public Matrix States { get; }

    public NoiseSource Noise { get; }

    /// <summary>After a draw: the further rows of N(0, Σ) that were asked for.</summary>
    public MatrixSpan ExtraNoise => Noise.Rows.RowRange(Noise.Rows.Rows - extraRows, extraRows);

    /// <summary>After a draw: an upper triangle R with R'R = Σ. Wide problems have none.</summary>
    public MatrixSpan CovarianceRoot => ((CovarianceNoise)Noise).Root.Span;

    public static Uncollapser For(Problem problem, Schedule schedule, int extraRows = 0, double initialWidening = 1) =>
        problem.Space.Model.SharesStates
            ? new SharedUncollapser(problem, new JointPrior(schedule, problem.CommonClock), extraRows, initialWidening)
            : new SeriesUncollapser(problem, schedule, extraRows, initialWidening);

    /// <summary>Θ at one point, or at several in a row.</summary>
    public MatrixSpan StatesAt(int point, int points = 1) =>
        States.RowRange(point * Schedule.States, points * Schedule.States);

    /// <summary>Takes <see cref="Values"/> from η to E.</summary>
    public abstract void Filter(ReadOnlySpan<double> parameters);

    /// <summary>Filters, draws the noise, and then writes the states, which are linear in it.</summary>
    public abstract void Draw(ref RandomSource random, ReadOnlySpan<double> parameters);
}
