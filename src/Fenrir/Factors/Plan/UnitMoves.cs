namespace Fenrir;

/// <summary>G, and the root of the W that one variance gives when it is 1. One thread's workspace.</summary>
internal sealed class UnitMoves(Schedule schedule)
{
    private readonly int size = schedule.States;
    private readonly double[] unit = new double[schedule.Parameters.Count];
    private readonly double[] g = new double[schedule.States * schedule.States];
    private readonly double[] root = new double[schedule.States * schedule.States];
    private readonly double[] scratch = new double[schedule.ScratchLength];

    /// <param name="kind">The kind of step.</param>
    /// <param name="parameters">Only their dampings are read.</param>
    /// <param name="variance">The place of the variance, or −1 where only G is wanted.</param>
    public void Evaluate(int kind, ReadOnlySpan<double> parameters, int variance)
    {
        for (int place = 0; place < unit.Length; place++)
        {
            unit[place] =
                place == variance ? 1
                : schedule.Parameters.IsStateVariance(place) ? 0
                : parameters[place];
        }

        schedule.Evaluate(kind, unit, g, root, scratch);
        SmallMatrix.SemidefiniteRoot(size, root);
    }

    /// <summary>An entry of G − I.</summary>
    public double Turn(int row, int column) => g[(row * size) + column] - (row == column ? 1 : 0);

    public double Root(int row, int column) => root[(row * size) + column];
}
