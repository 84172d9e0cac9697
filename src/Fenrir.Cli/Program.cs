using System.CommandLine;
using Fenrir;
using Fenrir.Cli;

var root = new RootCommand("Bayesian analysis of count compositions over time.") { InspectCommand.Create() };
try
{
    ParseResult parsed = root.Parse(args);
    int code = parsed.Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
    return parsed.Errors.Count > 0 ? 2 : code;
}
catch (InputException refusal)
{
    Console.Error.WriteLine($"error: {refusal.Message}");
    return 2;
}
