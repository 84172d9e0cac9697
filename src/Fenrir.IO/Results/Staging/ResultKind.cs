namespace Fenrir.IO;

/// <summary>The files that one command replaces together.</summary>
/// <param name="Names">Every name that an earlier result may have. The last one leaves first and arrives last.</param>
/// <param name="RecordName">The hidden file that holds their fingerprints.</param>
/// <param name="BelongsToFit">Whether they are taken to come from the fit in whose folder they lie.</param>
internal sealed record ResultKind(string[] Names, string RecordName = ".fenrir-files", bool BelongsToFit = false)
{
    public const string ReportName = "report.html";

    public static ResultKind Forecast { get; } =
        new(["forecast-draws.csv", "forecast-counts.csv", "forecast.csv"], BelongsToFit: true);

    public static ResultKind Contrast { get; } = new(["contrast.csv"], BelongsToFit: true);

    /// <summary>A new fit makes the earlier one's forecast and contrast out of date, so they go too.</summary>
    public static ResultKind Fit { get; } =
        new([
            .. Forecast.Names,
            .. Contrast.Names,
            .. FitTables.All.Select(table => table.Name),
            ReportName,
            FitFile.NameInFolder,
            RunFile.Name,
        ]);

    public static ResultKind Simulation { get; } = new(["true-states.csv", "true-parameters.csv", "counts.csv"]);

    /// <summary>An export has a record of its own, since it may go to a folder that many people write in.</summary>
    public static ResultKind Export(string name) => new([name], $".fenrir-files-{name}");
}
