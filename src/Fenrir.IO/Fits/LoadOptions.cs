namespace Fenrir.IO;

/// <summary>How much of the machine a saved fit may use once it is open.</summary>
public sealed class LoadOptions
{
    /// <summary>The most threads that its summaries and forecasts use. The default is one for each processor.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>
    /// The megabytes of draws to hold in memory. Draws beyond it go to a mapped temporary file. The default is a
    /// quarter of the memory that the process may use, and at most 1,024.
    /// </summary>
    public int MemoryMegabytes { get; init; } = DrawStore.DefaultBudgetMegabytes;
}
