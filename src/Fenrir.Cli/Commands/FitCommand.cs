using System.CommandLine;
using System.Diagnostics;

namespace Fenrir.Cli;

/// <summary>The fit command: from a table and a model to a folder of results.</summary>
internal sealed class FitCommand(Command command, Terminal terminal)
{
    private readonly TableFlags table = new(command, timeRequired: true);
    private readonly ModelFlag modelFlag = new(command, ModelFlag.OfFit);
    private readonly FitOutput output = new(command, terminal);
    private readonly MethodFlags method = new(command);

    public static Command Create(Terminal terminal)
    {
        var command = new Command("fit", "Fit a model to a table of counts, and write the results to a folder.");
        command.SetAction(new FitCommand(command, terminal).Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        long started = Stopwatch.GetTimestamp();
        FitOptions options = method.Read(parsed);
        Model model = modelFlag.Read(parsed);
        model = options is BootstrapOptions ? model.WithFullCovarianceByDefault() : model;
        CountTable counts = table.Read(parsed, model.CovariateNames);

        var source = new FitSource(model, counts, table.Columns, [.. table.Files(parsed), modelFlag.File(parsed)]);
        return output.Produce(parsed, source, started, Fit);

        Posterior Fit(ResultView view, IProgress<FitProgress>? progress) =>
            model.Fit(counts, options, view, progress, terminal.Cancellation);
    }
}
