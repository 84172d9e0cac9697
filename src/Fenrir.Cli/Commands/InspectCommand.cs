using System.CommandLine;
using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>The inspect command: the table as it was understood, and what a fit would refuse.</summary>
internal static class InspectCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "inspect",
            "Print a table as it was read, as CSV with a row for each sample. Notes and problems go to standard error."
        );
        var flags = new TableFlags(command, timeRequired: false);
        command.SetAction(parsed =>
        {
            List<Message> messages = [];
            try
            {
                CountTable table = flags.Read(parsed, [], messages);
                terminal.Say(table.Messages);
                CountFile.WriteTo(table, terminal.Output);
            }
            catch (InputException)
            {
                // A suspicion may be the cause of what could not be read after it.
                terminal.Say(messages.Where(message => message.Severity > Severity.Note));
                throw;
            }
        });
        return command;
    }
}
