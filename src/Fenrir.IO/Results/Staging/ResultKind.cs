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
        ])
        {
            IsFit = true,
        };

    public static ResultKind Simulation { get; } = new(["true-states.csv", "true-parameters.csv", "counts.csv"]);

    /// <summary>Whether it takes the place of an earlier fit, with the folders of any groups.</summary>
    public bool IsFit { get; private init; }

    /// <summary>The folders of its groups, each of which holds the files of a fit.</summary>
    public string[] Groups { get; init; } = [];

    /// <summary>Whether the groups that a failed or killed run has finished are kept for the next.</summary>
    public bool Resumes { get; init; }

    /// <summary>The files that a group's folder may have, as paths from the folder of all.</summary>
    public static IEnumerable<string> NamesIn(string group) =>
        Fit.Names.Prepend(GroupFolders.DigestName).Select(name => $"{group}/{name}");

    /// <summary>An export has a record of its own, since it may go to a folder that many people write in.</summary>
    public static ResultKind Export(string name) => new([name], $".fenrir-files-{name}");
}
