using System.CommandLine;
using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>The inspect command: the table as it was understood.</summary>
internal static class InspectCommand
{
    /// <summary>Standard output has no buffer of its own.</summary>
    private const int BufferLength = 1 << 16;

    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "inspect",
            "Print a table as it was understood, as wide CSV. Notes go to standard error."
        );
        var flags = new TableFlags(command, timeRequired: false);
        command.SetAction(parsed =>
        {
            CountTable table = flags.Read(parsed, []);
            terminal.Say(table.Messages);
            using var output = new StreamWriter(terminal.Output, bufferSize: BufferLength, leaveOpen: true);
            CountFile.WriteTo(table, output);
        });
        return command;
    }
}
