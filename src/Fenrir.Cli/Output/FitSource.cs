using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>What a fit is made from.</summary>
/// <param name="Problem">The model and the table.</param>
/// <param name="Columns">How the table was read.</param>
/// <param name="Files">The paths that were read, with a null for each that was not given.</param>
internal sealed record FitSource(Problem Problem, SourceColumns Columns, string?[] Files);
