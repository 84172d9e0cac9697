namespace Fenrir;

/// <summary>A <see cref="StateDrawer{T}"/> of either precision.</summary>
internal interface IStateDrawer
{
    void Draw(ref RandomSource random, FactorDraw draw, ReadOnlySpan<double> parameters);

    /// <inheritdoc cref="IReplay.StatesAt"/>
    MatrixSpan StatesAt(int point, int points = 1);
}
