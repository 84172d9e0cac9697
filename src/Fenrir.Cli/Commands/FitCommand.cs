using System.CommandLine;
using System.Diagnostics;
using Fenrir.Charts;
using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>The fit command: from a table and a model to a folder of results.</summary>
internal sealed class FitCommand(Command command, Terminal terminal)
{
    private readonly TableFlags table = new(command, timeRequired: true);
    private readonly EachFlags each = new(command);
    private readonly ModelFlag modelFlag = new(command, ModelFlag.OfFit);
    private readonly CompareFlags compare = new(command);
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
        return each.Read(parsed) is var (column, part)
            ? FitEach(parsed, options, column, part, started)
            : FitWhole(parsed, options, started);
    }

    private int FitWhole(ParseResult parsed, FitOptions options, long started)
    {
        using Posterior? earlier = from.Open(parsed, options, terminal.Cancellation);
        Model model = ModelFor(parsed, options, earlier?.ModelToRefit);
        CountTable counts = table.Read(parsed, model.CovariateNames);
        var source = new FitSource(model, counts, table.Columns, Files(parsed));
        return output.Produce(parsed, source, started, Fit);

        Posterior Fit(ResultView view, IProgress<FitProgress>? progress) =>
            model.Fit(counts, options, view, progress, terminal.Cancellation, earlier);
    }

    private int FitEach(ParseResult parsed, FitOptions options, string column, GroupsPart part, long started)
    {
        EarlierGroups? earlier = from.OpenGroups(parsed, options);
        Model model = ModelFor(parsed, options, earlier?.Model);
        CountGroup[] groups = table.ReadEach(parsed, model.CovariateNames, column);
        var job = new GroupsJob(model, groups, options, output.Contents(parsed), ViewOf, earlier) { Part = part };
        return output.ProduceEach(parsed, job.Kind, Files(parsed), [], started, Fit);

        ResultView ViewOf(Model stepped, CountTable counts) => output.ViewOf(parsed, stepped, counts);

        GroupsRun Fit(StagedFolder staged, IProgress<FitProgress>? progress) =>
            job.Run(staged, progress, terminal.Cancellation);
    }

    private Model ModelFor(ParseResult parsed, FitOptions options, Model? earlier)
    {
        Model model = compare.Apply(parsed, modelFlag.Read(parsed, earlier, earlier));
        return options is BootstrapOptions ? model.WithFullCovarianceByDefault() : model;
    }

    private string?[] Files(ParseResult parsed) => [.. table.Files(parsed), modelFlag.File(parsed)];
}
