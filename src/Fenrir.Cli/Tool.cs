using System.CommandLine;

namespace Fenrir.Cli;

/// <summary>Parses a command line, runs it, and turns failures into messages and exit codes.</summary>
internal static class Tool
{
    public const int Success = 0;
    public const int Failure = 1;
    public const int BadInput = 2;

    public static int Run(string[] args, Terminal terminal)
    {
        var root = new Command("fenrir", "Bayesian analysis of count compositions over time.")
        {
            new System.CommandLine.Help.HelpOption(),
            new VersionOption(),
            FitCommand.Create(terminal),
            InspectCommand.Create(terminal),
            ForecastCommand.Create(terminal),
            TrackCommand.Create(terminal),
            CheckCommand.Create(terminal),
            ScoreCommand.Create(terminal),
            ExportCommand.Create(terminal),
            SimulateCommand.Create(terminal),
            MergeCommand.Create(terminal),
            InfoCommand.Create(terminal),
        };

        // With response files on, a name that starts with @ would be read as a file.
        ParseResult parsed = root.Parse(
            args.Length == 0 ? ["--help"] : args,
            new ParserConfiguration { ResponseFileTokenReplacer = null }
        );
        if (parsed.Errors.Count > 0)
        {
            terminal.Say(
                "error",
                parsed.Errors.Select(error =>
                    error.Message.StartsWith("Required argument missing for command", StringComparison.Ordinal)
                        ? $"{parsed.CommandResult.Command.Arguments[0].Name} is missing. Put it right after the command, since a flag that takes several values would swallow it."
                        : error.Message
                )
            );
            terminal.Errors.WriteLine(
                $"See 'fenrir {(parsed.CommandResult.Command == root ? "" : parsed.CommandResult.Command.Name + " ")}--help'."
            );
            return BadInput;
        }

        try
        {
            using var help = new StreamWriter(terminal.Output, leaveOpen: true);
            int code = parsed.Invoke(
                new InvocationConfiguration
                {
                    EnableDefaultExceptionHandler = false,
                    ProcessTerminationTimeout = null,
                    Output = help,
                    Error = terminal.Errors,
                }
            );
            return args.Length == 0 ? BadInput : code;
        }
        catch (Exception error)
        {
            terminal.Say("error", [Explain(error)]);
            return error is InputException or DllNotFoundException ? BadInput : Failure;
        }
    }

    private static string Explain(Exception error) =>
        error switch
        {
            OperationCanceledException => "Interrupted. Any earlier result is untouched.",
            IOException or UnauthorizedAccessException =>
                $"{error.Message.TrimEnd('.')}. Any earlier result is untouched; free some space or choose another place, and run again.",
            OutOfMemoryException =>
                "The memory ran out. Use fewer categories (--top) or threads (--threads), or keep fewer draws in memory (--memory).",
            InputException refusal => refusal.MessageIn(FlagWords.For),
            ArithmeticException or DllNotFoundException => error.Message,
            _ => $"This is a defect of Fenrir.Native; please report it with the command and this text. {error}",
        };
}
