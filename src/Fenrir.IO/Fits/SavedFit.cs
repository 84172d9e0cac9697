namespace Fenrir.IO;

/// <summary>A fit as a file holds it.</summary>
/// <param name="Posterior">The fit.</param>
/// <param name="Columns">How its table was read.</param>
internal sealed record SavedFit(Posterior Posterior, SourceColumns Columns) : IDisposable
{
    public void Dispose() => Posterior.Dispose();
}
