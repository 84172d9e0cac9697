using System.CommandLine;
using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>The saved fit that a command reads, and the folder that it writes in.</summary>
internal sealed class FitAndTarget(Command command)
{
    private readonly Argument<string> fit = command.FitFolder();
    private readonly Option<string> target = command.Text(
        "--out",
        "DIR",
        "The folder to write in. By default it is that of the saved fit."
    );

    public (string FitFile, string Target) Read(ParseResult parsed)
    {
        string file = FitFile.Locate(parsed.GetRequiredValue(fit));

        // This refuses a path that names nothing, before a folder is made for it.
        InputFile.Open(file, "saved fit").Dispose();
        string beside = Path.GetDirectoryName(file) is { Length: > 0 } folder ? folder : ".";
        return (file, parsed.GetValue(target) ?? beside);
    }
}
