namespace Fenrir.Cli.Tests;

public class SharingTests : ToolFixture
{
    private static readonly string Trial =
        $"{Fixture("arms-effect")} --time day --series subject --no-report "
        + $"--model {OneWord(Repository.File("samples/models/trial.json"))}";

    private static readonly string Places = $"{Fixture("locations")} --time t --series loc {Quick} --no-report";

    [Fact]
    public void A_trial_gives_its_effect_and_its_contrasts()
    {
        Assert.Matches(
            @"against 'c':\n.*\narm\.drug +a +1\.\d",
            Succeed($"fit {Trial} {Quick} --reference c --out ~/fit")
        );
        string[] effects = Lines("fit/effects.csv");
        Assert.Equal("series,state,category,mean,sd,q2.5,q50,q97.5,ess,rhat,probabilityPositive,group", effects[0]);
        Assert.Matches(@"^,arm\.drug,a,1\.\d.*,1,$", effects[1]);
        Assert.StartsWith(",arm.drug,a,", Assert.Single(Lines("fit/changes.csv")[1..]));

        Succeed("contrast ~/fit --group arm=drug --against arm=ctl --at 2.5 --reference c");
        Assert.InRange(Number(Lines("fit/contrast.csv")[1].Split(',')[3]), 1.1, 1.7);
        Assert.StartsWith("arm=drug against arm=ctl,2.5,", Lines("fit/contrast.csv")[1]);
        Assert.Contains("forecasts are compared", Run("contrast ~/fit --from 0 --to 6").Errors);
        Assert.Contains("runs backwards", Run("contrast ~/fit --from 5 --to 0").Errors);
        Assert.Contains("--covariate sex", Run("contrast ~/fit --group sex=f --against sex=m").Errors);
        Succeed("contrast ~/fit --from 0 --to 5 --of composition");
        Assert.Equal(1 + (12 * 3), Lines("fit/contrast.csv").Length);
        Assert.Contains("'ctl'", Run("contrast ~/fit --group arm=drug --against arm=control").Errors);
        Assert.Contains("both pairs", Run("contrast ~/fit --group s0").Errors);
        Assert.Contains("begins at 0", Run("contrast ~/fit --from -1 --to 5").Errors);
    }

    [Fact]
    public void A_subject_keeps_its_arm_and_a_new_one_needs_it()
    {
        Succeed($"fit {Trial} {Quick} --out ~/fit");
        Succeed("forecast ~/fit --steps 1 --depth 100 --export-draws");
        Assert.Matches(
            @"^\.chain,\.iteration,\.draw,""composition\[s0,6,a\]"".*counts\[",
            Lines("fit/forecast-draws.csv")[0]
        );

        Folder.Write("known.csv", "subject,day\ns1,9\n");
        Succeed("forecast ~/fit --at ~/known.csv");
        Folder.Write("new.csv", "subject,day\nnew,9\n");
        Assert.Contains("'arm' has no value", Run("forecast ~/fit --at ~/new.csv").Errors);
        Folder.Write("new.csv", "subject,day,arm\nnew,9,drug\n");
        Assert.Contains("no series 'new'", Run("forecast ~/fit --at ~/new.csv").Errors);
        Assert.InRange(Number(Lines("fit/forecast.csv")[1].Split(',')[3]), 0.5, 0.8);
        Assert.Contains("\nnew,0,", Succeed("track ~/fit", "subject,day,arm,a,b,c\nnew,0,drug,2000,500,500\n"));
    }

    [Fact]
    public void A_tracked_subject_cannot_change_its_group()
    {
        Folder.Write("model.json", """{"components": [{"kind": "level"}, {"kind": "drift", "shared": "arm"}]}""");
        string table = $"{Fixture("arms-effect")} --time day --series subject";
        Assert.Contains("drift where arm=drug", Succeed($"fit {table} --model ~/model.json {Quick} --out ~/fit"));
        const string Header = "subject,day,arm,a,b,c\n";
        string[] errors =
        [
            .. "drug ctl".Split(' ').Select(arm => Run("track ~/fit", $"{Header}s0,6,{arm},9,9,9\n").Errors),
        ];
        Assert.Single(errors, error => error.Contains("was fitted with"));
    }

    [Fact]
    public void Chains_with_shared_states_merge_into_one_run()
    {
        Succeed($"fit {Trial} --draws 100 --warmup 50 --chains 2 --out ~/whole");
        Succeed($"fit {Trial} --draws 50 --warmup 50 --chains 1 --no-tables --out ~/one");
        Succeed($"fit {Trial} --draws 50 --warmup 50 --chains 1 --first-chain 2 --no-tables --out ~/two");
        Succeed("merge ~/one ~/two --no-report --no-save --out ~/merged");
        Assert.Equal(Lines("whole/effects.csv"), Lines("merged/effects.csv"));

        // A workflow removes a job's output before it runs the job again.
        File.Delete(Folder["merged/run.json"]);
        Succeed("merge ~/one ~/two --no-report --no-save --out ~/merged");
        Assert.Equal(Lines("whole/states.csv"), Lines("merged/states.csv"));
    }

    [Fact]
    public void Growth_is_written_and_its_lack_is_noted()
    {
        Folder.Write("level.json", """{ "components": [{ "kind": "level" }] }""");
        string flat = $"fit {Places} --model ~/level.json --out ~/flat";
        Assert.Contains("note: The table clearly shows a slope, but the model has none", Run(flat).Errors);
        Assert.Contains(
            "note: The table clearly shows a slope",
            Run($"fit {Places} --covariance full --out ~/flat").Errors
        );
        Assert.Contains("needs a model with a drift", Run($"{flat} --growth-per 7").Errors);

        string model = OneWord(Repository.File("samples/models/variants.json"));
        Succeed($"fit {Places} --model {model} --reference old --growth-per 7 --out ~/fit");
        string[] last = Lines("fit/growth.csv")
            .Last(line => line.StartsWith("none,", StringComparison.Ordinal))
            .Split(',');
        Assert.Equal(["none", "39", "new", "7"], [.. last[..3], last[^1]]);
        Assert.InRange(Number(last[3]), 1.2, 1.6);
    }

    [Fact]
    public void A_party_that_some_polls_left_out_keeps_its_share()
    {
        string polls = $"{Fixture("not-asked")} --time t";
        Assert.Contains("--missing-as-unasked", Run($"fit {polls} --out ~/fit").Errors);
        Succeed($"fit {polls} --missing-as-unasked --no-report --out ~/fit");
        IEnumerable<double> green = Lines("fit/composition.csv")
            .Where(line => line.Contains(",green,"))
            .Select(line => Number(line.Split(',')[3]));
        Assert.All(green, share => Assert.InRange(share, 0.23, 0.27));

        string[][] tracked =
        [
            .. Succeed("track ~/fit", "t,red,blue,green\n21,400,350,NA\n").Split('\n').Select(line => line.Split(',')),
        ];
        Assert.InRange(Number(tracked[1][Array.IndexOf(tracked[0], "green")]), 0.23, 0.27);
        Assert.Contains("\n1,1,379,349,\n", Succeed($"inspect {polls} --missing-as-unasked"));
        Assert.Contains("only some of the categories", Run($"inspect {polls} --missing-as-unasked --top 2").Errors);

        Folder.Write("long.csv", "t,party,n\n1,red,4\n1,blue,3\n1,green,NA\n2,red,4\n2,green,2\n");
        Assert.EndsWith(
            "1,1,3,,4\n1,2,0,2,4\n",
            Succeed("inspect ~/long.csv --time t --category party --count n --missing-as-unasked")
        );
    }

    private static string Fixture(string name) => OneWord(Repository.Fixture($"{name}.csv"));
}
