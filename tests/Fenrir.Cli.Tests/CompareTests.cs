using MathNet.Numerics.Statistics;

namespace Fenrir.Cli.Tests;

public class CompareTests : ToolFixture
{
    private const string Brief = "--draws 400 --warmup 100 --chains 2 --no-report";
    private const string Briefest = "--draws 100 --warmup 60 --chains 1 --no-report";
    private static readonly string[] Results = ["groups.csv", "differences.csv", "effects.csv", "changes.csv"];
    private static readonly string TrialModel = $"--model {OneWord(Repository.File("samples/models/trial.json"))}";

    [Theory]
    [InlineData("cohort.csv --time month", "diet", "diet.plant,c,")]
    [InlineData("crossover.csv --time week", "phase", "phase.fibre,b,")]
    public void The_printed_model_and_the_saved_fit_give_the_same_results(string table, string column, string change)
    {
        string fit = $"fit {OneWord(Repository.File("samples/data"))}/{table} --series subject {Briefest}";
        string printed = Succeed($"{fit} --compare {column} --out ~/first");
        Assert.Contains("differ at all? Yes: p < 0.001", printed);
        Assert.Equal("group,time,category,mean,sd,q2.5,q50,q97.5,ess,rhat", Lines("first/groups.csv")[0]);
        Assert.Equal(
            "group,against,time,category,mean,sd,q2.5,q50,q97.5,ess,rhat,probabilityPositive",
            Lines("first/differences.csv")[0]
        );
        Assert.EndsWith(",falseSignRate,group,from,to", Lines("first/changes.csv")[0]);
        Assert.Contains(Lines("first/changes.csv"), line => line.StartsWith($",{change}", StringComparison.Ordinal));
        Assert.InRange(RunRecord("first").GetProperty("comparison").GetProperty("p").GetDouble(), 0, 0.001);

        Folder.Write(
            "model.json",
            printed[printed.IndexOf('{')..(printed.IndexOf("\n}", StringComparison.Ordinal) + 2)]
        );
        Succeed($"{fit} --model ~/model.json --out ~/again");
        Succeed("merge ~/first --no-report --out ~/opened");
        Assert.All(Results, file => Assert.Equal(Lines($"first/{file}"), Lines($"again/{file}")));
        Assert.All(Results, file => Assert.Equal(Lines($"first/{file}"), Lines($"opened/{file}")));
    }

    [Fact]
    public void Every_pair_of_groups_is_written_and_labels_stay_text()
    {
        string[] labels = ["=a", "\"b,c\"", "d"];
        IEnumerable<string> rows =
            from subject in Enumerable.Range(0, 9)
            from time in Enumerable.Range(0, 3)
            select $"s{subject},{time},{labels[subject % 3]},{100 + (subject * (time + 5) % 13)},{90 + subject + time}";
        Folder.Write("table.csv", string.Join('\n', rows.Prepend("s,t,arm,x,y")));
        string fit = $"fit ~/table.csv --time t --series s {Brief} --out ~/fit";
        Succeed($"{fit} --compare arm --against d");
        Assert.Equal(
            ["'=a,d", "\"b,c\",d", "\"b,c\",'=a"],
            Lines("fit/differences.csv").Where(line => line.Contains(",0,x,")).Select(line => line.Split(",0,x,")[0])
        );
        Assert.Contains("goes with --compare", Run($"{fit} --against d").Errors);
    }

    /// <summary>The sds are those of the subjects' own mean responses, and the limits a quarter either side.</summary>
    [Theory]
    [InlineData("crossover-null", 0.14, true)]
    [InlineData("crossover-null", 0.14, false)]
    [InlineData("responses-null", 0.2, true)]
    [InlineData("responses-null", 0.2, false)]
    public void Subjects_who_respond_about_a_mean_of_zero_show_no_change(string table, double sd, bool compares)
    {
        string model = compares ? "--compare arm" : TrialModel;
        Succeed($"fit {OneWord(Repository.Fixture($"{table}.csv"))} --time t --series s {model} {Brief} --out ~/fit");
        Assert.Single(Lines("fit/changes.csv"));
        Assert.InRange(Lines("fit/effects.csv")[1..].Average(line => Number(line.Split(',')[4])), 0.75 * sd, 1.25 * sd);
    }

    [SkippableFact]
    public void The_infants_curve_follows_the_childrens_own_means_and_a_contrast_has_every_month()
    {
        string infants = Repository.Shared("data/infants/genera.csv");
        Succeed($"fit {OneWord(infants)} --time month --series subject --compare delivery {Briefest} --out ~/fit");
        Dictionary<int, double> curve = Cells("fit/differences.csv")
            .Where(row => row[3] == "Bacteroides")
            .ToDictionary(row => (int)Number(row[2]), row => Number(row[4]));

        // Nobody was sampled in the other four months.
        int[] months = [.. Enumerable.Range(0, 25).Except([13, 17, 21, 23])];
        Assert.Equal(months, curve.Keys);
        Assert.Contains(Cells("fit/changes.csv"), row =>
            row[2] == "Bacteroides" && Number(row[^2]) <= 4 && Number(row[^1]) >= 6
        );
        foreach ((int first, int last) in new[] { (0, 0), (1, 3), (4, 8), (9, 14), (15, 24) })
        {
            (double mean, double error) = PlainDifference(infants, first, last);
            double fitted = months.Where(month => month >= first && month <= last).Average(month => curve[month]);
            Assert.InRange(fitted, mean - (2 * error), mean + (2 * error));
        }

        Succeed("contrast ~/fit --group delivery=Vaginal --against delivery=Cesarean");
        Assert.Equal(months, Cells("fit/contrast.csv").Select(row => (int)Number(row[1])).Distinct());
    }

    /// <summary>That of the children's own mean CLR of Bacteroides over some months, with its standard error.</summary>
    private static (double Mean, double Error) PlainDifference(string file, int first, int last)
    {
        ILookup<string, double> children = File.ReadLines(file)
            .Skip(1)
            .Select(line => line.Split(','))
            .Where(row => Number(row[1]) >= first && Number(row[1]) <= last)
            .GroupBy(
                row => (Child: row[0], Delivery: row[2]),
                row => Array.ConvertAll(row[3..], count => Math.Log(Number(count) + 0.5))
            )
            .ToLookup(child => child.Key.Delivery, child => child.Average(logs => logs[0] - logs.Average()));
        return (
            children["Vaginal"].Average() - children["Cesarean"].Average(),
            Math.Sqrt(children.Sum(group => group.Variance() / group.Count()))
        );
    }

    private IEnumerable<string[]> Cells(string file) => Lines(file).Skip(1).Select(line => line.Split(','));
}
