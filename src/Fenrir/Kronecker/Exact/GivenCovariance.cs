namespace Fenrir;

/// <summary>
/// Makes Σ explicit for some moves: it is drawn given η, they keep the joint posterior of η, Σ and the parameters, and
/// it is forgotten.
/// </summary>
internal sealed class GivenCovariance(AxisState state, IMove[] moves) : IMove
{
    public void Apply(ref RandomSource random)
    {
        state.Enter(ref random);
        foreach (IMove move in moves)
        {
            move.Apply(ref random);
        }

        state.Leave();
    }
}
