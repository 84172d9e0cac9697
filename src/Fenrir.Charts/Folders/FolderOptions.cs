namespace Fenrir.Charts;

/// <summary>What a folder of results holds, and how its tables and its report state the results.</summary>
public sealed class FolderOptions : ReportOptions
{
    /// <summary>Whether the tables have every step, and not only the samples' times. The default is false.</summary>
    public bool EveryStep { get; init; }

    /// <summary>Whether to leave out report.html. The default is false.</summary>
    public bool NoReport { get; init; }

    /// <summary>Whether to leave out the saved fit, which later commands need. The default is false.</summary>
    public bool NoSave { get; init; }

    /// <summary>Whether to write only the saved fit, the parameters and run.json. The default is false.</summary>
    public bool NoTables { get; init; }

    internal bool HasReport => !NoReport && !NoTables;

    internal SettingWords Words => SettingWords ?? ApiWords.For;

    internal ResultView ViewOf(CountTable counts) =>
        new(Coordinates, FalseSignRate, GrowthPer ?? FitFindings.UsualGrowthPer(counts));
}
