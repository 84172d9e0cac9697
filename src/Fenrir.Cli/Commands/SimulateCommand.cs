using System.CommandLine;
using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>The simulate command: counts from a model, with the truth behind them.</summary>
internal sealed class SimulateCommand(Command command, Terminal terminal)
{
    private const string CountsFile = "counts.csv";
    private const string StatesFile = "true-states.csv";
    private const string ParametersFile = "true-parameters.csv";

    private static readonly SimulationOptions Usual = new();

    private readonly Option<string> folder = command.Text(
        "--out",
        "DIR",
        "The folder for counts.csv, true-states.csv and true-parameters.csv.",
        required: true
    );
    private readonly ModelFlag modelFlag = new(
        command,
        "a level that follows a slow random walk. Learned parameters are drawn from their priors"
    );
    private readonly Option<int> categories = command.Add(
        "--categories",
        "N",
        "How many categories.",
        Usual.Categories
    );
    private readonly Option<int> steps = command.Add("--steps", "N", "The samples in each series.", Usual.Steps);
    private readonly Option<int> series = command.Add("--series", "N", "How many series.", Usual.Series);
    private readonly Option<long> depth = command.Add("--depth", "N", "The total count of each sample.", Usual.Depth);
    private readonly Option<string> like = command.Text(
        "--like",
        "FILE",
        "Instead of those four: copy the times, covariates and totals of a table "
            + "in the form that 'fenrir inspect' prints."
    );
    private readonly Option<string[]> ignore = command.Many("--ignore", "COL", "Columns of that table to leave out.");
    private readonly Option<long> seed = command.Seed();
    private readonly CoordinateFlags coordinateFlags = new(command);

    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "simulate",
            "Simulate counts from a model, and write them to a folder with the true states and parameters."
        );
        command.SetAction(new SimulateCommand(command, terminal).Run);
        return command;
    }

    /// <summary>The defaults of a fit are too wide to give data that look like any real table.</summary>
    private static Model GentleDrift() =>
        Model.Of(Component.Level(0.2)).WithInitialVariance(10).WithCovariancePrior(CovariancePrior.Exchangeable(0.2));

    /// <summary>It has no factors, since their variances would be drawn from those wide priors.</summary>
    private static Model GentleDriftWithFactors() =>
        Model
            .Of(
                Component.Level(0.05).WithInitialScale(0.5),
                Component.Level(0.0, "baseline").WithInitialScale(2.0).Shared().AsPartOf("level")
            )
            .WithFactors(0, scale: 0.02);

    private void Run(ParseResult parsed)
    {
        string target = parsed.GetRequiredValue(folder);
        string?[] inputs = [modelFlag.File(parsed), parsed.GetValue(like)];
        using StagedFolder staged = terminal.Stage(target, ResultKind.Simulation, inputs);

        Simulation simulation = Simulate(parsed, modelFlag.Read(parsed, GentleDrift(), GentleDriftWithFactors()));
        Coordinates coordinates = coordinateFlags.Read(parsed, simulation.Counts);

        CountFile.Write(simulation.Counts, staged.PathFor(CountsFile));
        staged.Write(StatesFile, stream => TruthTables.WriteStates(stream, simulation, coordinates));
        staged.Write(ParametersFile, stream => TruthTables.WriteParameters(stream, simulation));
        terminal.Commit(staged);

        string table = Path.Combine(target, CountsFile);
        string model = modelFlag.File(parsed) is { } file ? $" --model {file}" : "";
        model += modelFlag.FamilyFlags(parsed);
        terminal.Print($"{simulation}.");
        terminal.Print($"Fit them with: fenrir fit {table} --time time --series series{model} --out fit");
    }

    private Simulation Simulate(ParseResult parsed, Model model)
    {
        if (parsed.GetValue(like) is { } designFile)
        {
            var columns = new TableOptions
            {
                Covariates = model.CovariateNames,
                Ignore = parsed.GetValue(ignore) ?? [],
            };
            CountTable design = CountFile.Read(designFile, "time", "series", columns);
            return model.SimulateLike(design, parsed.GetValue(seed), terminal.Cancellation);
        }

        var options = new SimulationOptions
        {
            Categories = parsed.GetValue(categories),
            Steps = parsed.GetValue(steps),
            Series = parsed.GetValue(series),
            Depth = parsed.GetValue(depth),
            Seed = parsed.GetValue(seed),
        };
        return model.Simulate(options, terminal.Cancellation);
    }
}
