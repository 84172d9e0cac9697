using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>What a fit is made from.</summary>
/// <param name="Model">The model.</param>
/// <param name="Counts">The table.</param>
/// <param name="Columns">How the table was read.</param>
/// <param name="Files">The paths that were read, with a null for each that was not given.</param>
internal sealed record FitSource(Model Model, CountTable Counts, SourceColumns Columns, string?[] Files)
{
    /// <summary>The saved fits that were merged.</summary>
    public string[] Fits { get; init; } = [];
}
