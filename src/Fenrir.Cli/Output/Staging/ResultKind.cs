using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>The files that one command replaces together.</summary>
/// <param name="Names">Every name that an earlier result may have. The last one arrives last.</param>
/// <param name="RecordName">The hidden file that holds their fingerprints.</param>
/// <param name="LooksFamiliar">Given a folder and a name, whether that file has the form that the tool writes.</param>
/// <param name="Elsewhere">A sentence on how to write to another place.</param>
internal sealed record ResultKind(
    string[] Names,
    string RecordName,
    Func<string, string, bool> LooksFamiliar,
    string Elsewhere
)
{
    private const string FolderRecord = ".fenrir-files";
    private const string AnotherFolder = "You can choose another folder with --out.";

    public static ResultKind Forecast { get; } =
        new(
            ["forecast-draws.csv", "forecast-counts.csv", "forecast.csv"],
            FolderRecord,
            FamiliarForms.IsTable,
            "You can copy the saved fit to another folder, and forecast there."
        );

    public static ResultKind Contrast { get; } =
        new(
            ["contrast.csv"],
            FolderRecord,
            FamiliarForms.IsTable,
            "You can copy the saved fit to another folder, and compare there."
        );

    /// <summary>A new fit makes the earlier one's forecast and contrast out of date, so they go too.</summary>
    public static ResultKind Fit { get; } =
        new(
            [
                .. Forecast.Names,
                .. Contrast.Names,
                "states.csv",
                "composition.csv",
                "components.csv",
                "effects.csv",
                "changes.csv",
                "growth.csv",
                "covariance.csv",
                "parameters.csv",
                "report.html",
                FitFile.NameInFolder,
                RunFile.Name,
            ],
            FolderRecord,
            FamiliarForms.IsOfFit,
            AnotherFolder
        );

    public static ResultKind Simulation { get; } =
        new(
            ["true-states.csv", "true-parameters.csv", "counts.csv"],
            FolderRecord,
            FamiliarForms.IsOfSimulation,
            AnotherFolder
        );

    /// <summary>An export has a record of its own, since it may go to a folder that many people write in.</summary>
    public static ResultKind Export(string name) =>
        new([name], $"{FolderRecord}-{name}", FamiliarForms.IsExport, "You can choose another file with --out.");
}
