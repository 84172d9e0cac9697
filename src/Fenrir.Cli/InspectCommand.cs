using System.CommandLine;
using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>The inspect command: the table as it was understood.</summary>
internal static class InspectCommand
{
    public static Command Create()
    {
        var command = new Command("inspect", "Print a table as it was understood, as wide CSV. Notes go to standard error.");
        var flags = new TableFlags();
        flags.AddTo(command, timeRequired: false);
        command.SetAction(parsed =>
        {
            CountTable table = flags.Read(parsed, []);
            foreach (string note in table.Notes)
            {
                parsed.InvocationConfiguration.Error.WriteLine($"note: {note}");
            }

            // The console's own writer follows the locale and flushes at every call.
            TextWriter output = parsed.InvocationConfiguration.Output;
            using StreamWriter? utf8 = output == Console.Out ? new StreamWriter(Console.OpenStandardOutput(), bufferSize: 1 << 16) : null;
            CountFile.WriteTo(table, utf8 ?? output);
        });
        return command;
    }
}
