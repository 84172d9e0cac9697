namespace Fenrir.IO;

/// <summary>The content of a BIOM file of either version.</summary>
/// <param name="Source">The file.</param>
/// <param name="Features">The ids of the observations, which become categories.</param>
/// <param name="SampleIds">The ids of the samples.</param>
/// <param name="Metadata">For each key of the samples' metadata, a value for each sample.</param>
/// <param name="Cells">The values that are not zero, their positions not yet checked.</param>
internal sealed record BiomTable(
    string Source,
    string[] Features,
    string[] SampleIds,
    Dictionary<string, string?[]> Metadata,
    List<BiomCell> Cells
)
{
    /// <summary>The lineage of each observation, if it was asked for and the file has them.</summary>
    public string[]? Taxonomy { get; init; }
}

/// <summary>One value of a BIOM matrix.</summary>
internal readonly record struct BiomCell(int Feature, int Sample, double Value);
