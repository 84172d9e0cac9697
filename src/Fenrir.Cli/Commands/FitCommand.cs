using System.CommandLine;
using System.Diagnostics;
using Fenrir.Charts;

namespace Fenrir.Cli;

/// <summary>The fit command: from a table and a model to a folder of results.</summary>
internal sealed class FitCommand(Command command, Terminal terminal)
{
    private readonly TableFlags table = new(command, timeRequired: true);
    private readonly EachFlags each = new(command);
    private readonly ModelFlag modelFlag = new(command, ModelFlag.OfFit);
    private readonly FitOutput output = new(command, terminal);
    private readonly MethodFlags method = new(command);
    private readonly FromFlag from = new(command);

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
        using Posterior? earlier = from.Open(parsed, options, terminal.Cancellation);
        Model model = modelFlag.Read(parsed, earlier?.ModelToRefit, earlier?.ModelToRefit);
        model = options is BootstrapOptions ? model.WithFullCovarianceByDefault() : model;
        string?[] files = [.. table.Files(parsed), modelFlag.File(parsed)];
        if (each.Read(parsed) is var (column, part))
        {
            CountGroup[] groups = table.ReadEach(parsed, model.CovariateNames, column);
            var job = new GroupsJob(model, groups, options, output.Contents(parsed), (stepped, own) =>
                output.ViewOf(parsed, stepped, own)
            )
            {
                Part = part,
            };
            return output.ProduceEach(parsed, job.Kind, files, [], started, (staged, progress) =>
                job.Run(staged, progress, terminal.Cancellation)
            );
        }

        CountTable counts = table.Read(parsed, model.CovariateNames);
        var source = new FitSource(model, counts, table.Columns, files);
        return output.Produce(parsed, source, started, Fit);

        Posterior Fit(ResultView view, IProgress<FitProgress>? progress) =>
            model.Fit(counts, options, view, progress, terminal.Cancellation, earlier);
    }
}
