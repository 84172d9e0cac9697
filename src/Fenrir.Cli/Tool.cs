using System.CommandLine;
using System.CommandLine.Parsing;
using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>Parses a command line, runs it, and turns failures into messages and exit codes.</summary>
internal static class Tool
{
    public const int Success = 0;
    public const int Failure = 1;
    public const int BadInput = 2;
    public const int NotConverged = 3;

    public static int Run(string[] args, Terminal terminal)
    {
        Command root = Commands(terminal, args.FirstOrDefault());

        // With response files on, a name that starts with @ would be read as a file.
        var plainWords = new ParserConfiguration { ResponseFileTokenReplacer = null };
        ParseResult parsed = root.Parse(args.Length == 0 ? ["--help"] : args, plainWords);
        if (parsed.Errors.Count > 0)
        {
            ExplainUsage(parsed, root, terminal);
            return BadInput;
        }

        terminal.Quiet = parsed.CommandResult.Children.Any(given =>
            given is OptionResult { Option.Name: "--quiet", Implicit: false }
        );
        try
        {
            int code = Invoke(parsed, terminal);
            return args.Length == 0 ? BadInput : code;
        }
        catch (NotConvergedException unconverged)
        {
            unconverged.Fit.Dispose();
            terminal.Say(unconverged.Failures);
            return NotConverged;
        }
        catch (Exception error)
        {
            terminal.Say(
                error switch
                {
                    InputException refusal => refusal.RefusalIn(FlagWords.For),
                    CommitException failure => failure.Refusal,
                    _ => ToolCodes.Failed.Say(Explain(error, terminal.FilesSoFar)),
                }
            );
            return error is InputException or DllNotFoundException ? BadInput : Failure;
        }
    }

    /// <summary>The commands, or only the named one, since declaring all their flags slows every start.</summary>
    public static Command Commands(Terminal terminal, string? named = null)
    {
        Dictionary<string, Func<Terminal, Command>> all = new()
        {
            ["fit"] = FitCommand.Create,
            ["inspect"] = InspectCommand.Create,
            ["forecast"] = ForecastCommand.Create,
            ["contrast"] = ContrastCommand.Create,
            ["track"] = TrackCommand.Create,
            ["check"] = CheckCommand.Create,
            ["score"] = ScoreCommand.Create,
            ["export"] = ExportCommand.Create,
            ["simulate"] = SimulateCommand.Create,
            ["merge"] = MergeCommand.Create,
            ["info"] = InfoCommand.Create,
        };
        Command root = new("fenrir", "Bayesian analysis of count compositions over time.")
        {
            new System.CommandLine.Help.HelpOption(),
            new VersionOption(),
        };
        foreach (
            Func<Terminal, Command> create in all.TryGetValue(named ?? "", out var only) ? [only] : all.Values.ToArray()
        )
        {
            root.Add(create(terminal));
        }

        return root;
    }

    private static int Invoke(ParseResult parsed, Terminal terminal)
    {
        using var help = new StreamWriter(terminal.Output, leaveOpen: true);
        var configuration = new InvocationConfiguration
        {
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = null,
            Output = help,
            Error = terminal.Errors,
        };
        return parsed.Invoke(configuration);
    }

    private static void ExplainUsage(ParseResult parsed, Command root, Terminal terminal)
    {
        Command command = parsed.CommandResult.Command;
        foreach (string message in parsed.Errors.Select(error => error.Message))
        {
            bool lacksArgument = message.StartsWith("Required argument missing for command", StringComparison.Ordinal);
            terminal.Say(ToolCodes.Usage.Say(lacksArgument ? MissingArgument(command) : message));
        }

        string typed = command == root ? "fenrir" : $"fenrir {command.Name}";
        terminal.Errors.WriteLine($"See '{typed} --help'.");
    }

    private static string MissingArgument(Command command) =>
        $"{command.Arguments[0].Name} is missing. "
        + "Put it right after the command, since a flag that takes several values would swallow it.";

    private static string Explain(Exception error, string? files) =>
        error switch
        {
            OperationCanceledException => Terminal.Interruption(files),
            IOException or UnauthorizedAccessException =>
                $"{error.Message.TrimEnd('.')}. Check the free space and the permissions. {files}".TrimEnd(),
            OutOfMemoryException => "The memory ran out. Use fewer categories (--top) or threads (--threads), "
                + "or keep fewer draws in memory (--memory).",

            ArithmeticException or DllNotFoundException => error.Message,
            _ => $"This is a defect of Fenrir.Native; please report it with the command and this text. {error}",
        };
}
