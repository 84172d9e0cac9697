using System.CommandLine;
using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>The inspect command: the table as it was understood.</summary>
internal static class InspectCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "inspect",
            "Print a table as it was understood, as wide CSV. Notes go to standard error."
        );
        var flags = new TableFlags();
        flags.AddTo(command, timeRequired: false);
        command.SetAction(parsed =>
        {
            CountTable table = flags.Read(parsed, []);
            terminal.Say("note", table.Notes);
            using var output = new StreamWriter(terminal.Output, bufferSize: 1 << 16, leaveOpen: true);
            CountFile.WriteTo(table, output);
        });
        return command;
    }
}
