using System.CommandLine;
using System.Diagnostics;
using Fenrir.IO;

namespace Fenrir.Cli;

internal static class FitCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("fit", "Fit a model to a table of counts, and write the results to a folder.");
        var table = new TableFlags();
        table.AddTo(command, timeRequired: true);
        Option<string> modelFile = command.Model("a level with everything learned");
        var output = new FitOutput(command, terminal);
        var method = new MethodFlags(command, new SampleOptions());
        command.SetAction(parsed =>
        {
            long started = Stopwatch.GetTimestamp();
            FitOptions options = method.Read(parsed);
            Model model = parsed.GetValue(modelFile) is { } path ? ModelFile.Read(path) : Model.Default;
            CountTable counts = table.Read(parsed, model.CovariateNames);
            terminal.Say("note", counts.Notes);
            Problem problem = Problem.Of(model, counts);
            TableOptions read = table.Options(parsed, []);
            var columns = new SourceColumns(
                table.Time(parsed)!,
                [.. read.Series],
                [.. read.Ignore, .. read.Covariates.Except(model.CovariateNames)],
                read.Top > 0,
                read.DateOrder,
                read.DecimalMark
            );
            output.Produce(parsed, problem, columns, started, progress => new Posterior(
                Fitter.Run(problem, options, progress, terminal.Cancellation)
            ));
        });
        return command;
    }
}
