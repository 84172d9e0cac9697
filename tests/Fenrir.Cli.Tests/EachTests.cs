using System.Net;
using Fenrir.IO;

namespace Fenrir.Cli.Tests;

/// <summary>The groups of fit --each are the fits that each would be alone.</summary>
public class EachTests : GroupFixture
{
    [Theory]
    [InlineData("")]
    [InlineData(" --top 3 --every-step --reference k0")]
    [InlineData(" --series site --method bootstrap")]
    public void A_group_equals_the_same_fit_run_alone(string flags)
    {
        Succeed($"{Each}{flags} --threads 2 --out ~/all");
        Assert.Equal("2", RunRecord("all").GetProperty("step").GetString());

        Folder.Write("step.json", """{ "step": 2 }""");
        Dictionary<string, List<string>> joined = [];
        foreach (string site in Sites)
        {
            string alone = $"--where site={site} --model ~/step.json --threads 1";
            Succeed($"fit ~/sites.csv {Flags}{flags} {alone} --no-report --out ~/{site}");
            foreach (string table in Directory.GetFiles(Folder[site], "*.csv").Select(Path.GetFileName))
            {
                string[] lines = Lines($"{site}/{table}");
                joined.TryAdd(table, [$"group,{lines[0]}"]);
                joined[table].AddRange(lines.Skip(1).Select(line => $"{site},{line}"));
            }
        }

        Assert.Equal(joined.Keys.Order(), Directory.GetFiles(Folder["all"], "*.csv").Select(Path.GetFileName).Order());
        Assert.All(joined, table => Assert.Equal(table.Value, Lines($"all/{table.Key}")));
    }

    [Fact]
    public void The_column_may_be_one_of_several_series_or_in_the_sample_sheet()
    {
        int[] all = [.. Enumerable.Range(0, 24)];
        string Described(int i) => $"s{i},{i % 2 + 1},p{i % 4},{i / 4}";
        string Counts(int i) => $"{100 + (i * 37 % 41)},{200 + (i * 29 % 43)}";
        File.WriteAllLines(
            Folder["one.csv"],
            all.Select(i => $"{Described(i)},{Counts(i)}").Prepend("sample,farm,pen,day,a,b")
        );
        File.WriteAllLines(Folder["counts.csv"], all.Select(i => $"s{i},{Counts(i)}").Prepend("sample,a,b"));
        File.WriteAllLines(Folder["sheet.csv"], ["sample,farm,pen,day", .. all.Select(Described), "unread,3,p9,0"]);
        const string OfFarms = "--time day --series farm pen --each farm --draws 32 --warmup 10 --no-report";

        Succeed($"fit ~/one.csv {OfFarms} --out ~/one");
        Succeed($"fit ~/counts.csv --samples ~/sheet.csv {OfFarms} --out ~/two");

        IEnumerable<string> series = Lines("one/states.csv")
            .Skip(1)
            .Select(line => string.Join(',', line.Split(',')[..2]));
        Assert.Equal(["1,1/p0", "1,1/p2", "2,2/p1", "2,2/p3"], series.Distinct());
        Assert.Equal(Lines("one/states.csv"), Lines("two/states.csv"));
    }

    [Fact]
    public void A_condition_on_the_column_chooses_the_groups()
    {
        Succeed($"{Each} --where site=west site=east --out ~/all");
        Assert.Equal(["east", "west"], Groups("all").Keys);
        Assert.Equal(5, Groups("all")["west"].GetProperty("samples").GetInt32());
    }

    [Fact]
    public void Revised_rows_reach_their_groups_and_may_bring_a_new_one()
    {
        string[] newer = [.. Rows("west", 7, 6, 3).Skip(12), .. Rows("south", 4, 2, 3)];
        File.WriteAllLines(Folder["newer.csv"], newer.Prepend("site,day,kind,n"));
        File.WriteAllLines(Folder["none.csv"], ["site,day,kind,n"]);
        Succeed($"{Each} --revised ~/newer.csv --out ~/revised");
        Succeed($"{Each} --revised ~/newer.csv --where site=east --out ~/east");
        Succeed($"{Each} --revised ~/none.csv --out ~/same");

        WriteSites([.. Lines("sites.csv")[1..^3], .. newer]);
        Succeed($"{Each} --out ~/whole");

        Assert.Equal(["east", "north", "south", "west"], Groups("revised").Keys);
        Assert.Equal(Lines("whole/states.csv"), Lines("revised/states.csv"));
    }

    [Fact]
    public void A_refused_group_stops_no_other()
    {
        WriteSites([.. Rows("east", 12, 2, 3), .. Rows("lone", 4, 2, 1), .. Rows("typo", 5, 2, 3), "typo,20,k0,-4"]);

        (int code, _, string errors) = Run($"{Each} --quiet --out ~/all");

        Assert.Equal(2, code);
        Assert.Contains("error: group 'lone', sites.csv: It has 1 category", errors);
        Assert.Contains("error: group 'typo', sites.csv, line 57", errors);
        Assert.Equal(["lone refused", "typo refused"], Verdicts("all")[1..]);
        Assert.All(Lines("all/composition.csv").Skip(1), line => Assert.StartsWith("east,", line));
    }

    [Fact]
    public void A_note_of_some_groups_is_said_once()
    {
        WriteSites([.. Lines("sites.csv").Skip(1), "east,,k0,4", "west,,k0,4"]);

        string[] said = Run($"{Each} --out ~/all").Errors.Split('\n');

        Assert.StartsWith(
            "note: group 'east' (and 1 more, in run.json): Left out 1 row",
            Assert.Single(said, line => line.Contains("[left-out]"))
        );
    }

    [Fact]
    public void A_group_that_does_not_converge_is_named_and_written()
    {
        const string Hopeless = "--time day --category kind --count n --method bootstrap --max-evaluations 1";

        (int code, _, string errors) = Run($"fit ~/sites.csv {Hopeless} --each site --no-report --out ~/all");

        Assert.Equal(3, code);
        Assert.All(Sites, site => Assert.Contains($"error: group '{site}': The search for the mode", errors));
        Assert.Equal(Sites.Select(site => $"{site} unconverged"), Verdicts("all"));
        Assert.Contains(Lines("all/states.csv"), line => line.StartsWith("west,", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("--each sight", "Did you mean 'site'?")]
    [InlineData("--each site --series plot", "Every group is refused, and first 'east'")]
    [InlineData("--each site --chains 8", "Every group is refused, and first 'east'")]
    [InlineData("--each site --part 3/2", "as in 2/5")]
    [InlineData("--part 1/2", "--part goes with --each")]
    public void A_wrong_flag_costs_no_earlier_result(string flags, string wanted)
    {
        Succeed($"{Each} --out ~/all");
        var before = FolderContent.Read(Folder["all"]);

        (int code, _, string errors) = Run($"fit ~/sites.csv {Flags} {flags} --out ~/all");

        Assert.Equal(2, code);
        Assert.Contains(wanted, errors);
        Assert.Equal(before, FolderContent.Read(Folder["all"]));
    }

    [Theory]
    [InlineData("", "missing-series")]
    [InlineData("NA", "missing-series")]
    [InlineData("East", "lookalike-names")]
    public void Doubtful_labels_are_refused_until_accepted(string label, string suspicion)
    {
        WriteSites([.. Rows("east", 6, 2, 3), .. Rows(label, 5, 2, 3)]);

        Assert.Contains($"[{suspicion}]", Run($"{Each} --out ~/all").Errors);
        Assert.False(Directory.Exists(Folder["all"]));

        Succeed($"{Each} --accept {suspicion} --out ~/all");
        string[] folders = Directory.GetDirectories(Folder["all/groups"]);
        Assert.Equal(label is "" ? 1 : 2, folders.Distinct(StringComparer.OrdinalIgnoreCase).Count());
    }

    [Fact]
    public void Labels_stay_text_in_folders_tables_and_the_report()
    {
        string[] labels = ["../up", "=1+1", "<b>x</b>", "a,\"b\"\nc", "con", "New York", "東京", new string('é', 300)];
        WriteSites(labels.SelectMany(label => Rows($"\"{label.Replace("\"", "\"\"")}\"", 4, 1, 2)));

        Succeed($"fit ~/sites.csv {Flags} --each site --series site --out ~/all");

        Assert.Equal(labels.Order(), Groups("all").Keys.Order());
        string[] folders = [.. Groups("all").Values.Select(group => group.GetProperty("folder").GetString())];
        Assert.All(folders, folder => Assert.Matches(@"^groups/(New York|東京|\w{1,60}~[0-9a-f]{16})$", folder));
        Assert.All(folders, folder => Assert.True(File.Exists(Folder[$"all/{folder}/fit.fenrir"])));
        string table = File.ReadAllText(Folder["all/residuals.csv"]);
        Assert.All(labels.Select(CsvText.Escape), field =>
            Assert.Equal(4, table.Split($"\n{field},{field},").Length - 1)
        );
        string report = File.ReadAllText(Folder["all/report.html"]).Split("<script id=\"plotly\">")[0];
        Assert.DoesNotContain("<b>x", report);
        Assert.Contains("<b>x</b>", WebUtility.HtmlDecode(report.Split("</table>")[0].Split("<h2>Overview</h2>")[1]));
    }

    [Fact]
    public void Any_group_can_be_used_later()
    {
        Succeed($"{Each} --out ~/all");

        Succeed("forecast ~/all/groups/west --steps 2");
        Succeed("check ~/all/groups/west --replicates 20");
        Succeed("export ~/all/groups/west --out ~/draws.csv");
        Succeed("merge ~/all/groups/west --no-report --out ~/west");
        string tracked = Succeed(
            "track ~/all/groups/west",
            "site,day,kind,n\neast,26,k0,1\nwest,28,k0,30\nwest,28,k1,30\nwest,28,k2,30\n"
        );

        Assert.StartsWith("1,26,", Lines("all/groups/west/forecast.csv")[1]);
        Assert.Equal(Lines("all/groups/west/states.csv"), Lines("west/states.csv"));
        Assert.StartsWith("1,28,", Assert.Single(tracked.Trim().Split('\n').Skip(1)));
        Assert.Contains("holds a fit for each group", Run("forecast ~/all --steps 1").Errors);
    }

    [Fact]
    public void Each_group_is_refitted_from_its_own_fit()
    {
        Succeed($"{Each} --factors 0 --where site=east site=west --out ~/all");
        FolderContent.Copy(Folder["all"], Folder["before"]);
        WriteSites([.. Rows("east", 12, 2, 3), "east,24,k0,9", .. Rows("north", 9, 2, 4), .. Rows("west", 5, 6, 3)]);

        Succeed($"{Each} --from ~/all --out ~/all");

        foreach (string site in new[] { "east", "west" })
        {
            Succeed(
                $"fit ~/sites.csv {Flags} --where site={site} --from ~/before/groups/{site} --no-report --out ~/{site}"
            );
            Assert.Equal(Lines($"{site}/states.csv"), Lines($"all/groups/{site}/states.csv"));
        }

        bool HasResumed(string site) =>
            File.ReadAllText(Folder[$"all/groups/{site}/run.json"]).Contains("resumedWarmup");
        Assert.Equal([true, false, true], Sites.Select(HasResumed));
        Assert.Equal(0, RunRecord("all/groups/north").GetProperty("factors").GetInt32());
        Assert.Contains("holds no saved fits of groups", Run($"{Each} --from ~/east --out ~/no").Errors);
    }

    [Fact]
    public void Parts_merge_to_the_run_of_all()
    {
        Succeed($"{Each} --out ~/all");
        Array.ForEach([1, 2, 3, 4], part => Succeed($"{Each} --part {part}/4 --out ~/p{part}"));
        Succeed($"{Each} --part 2/4 --seed 2 --out ~/other");

        Succeed("merge ~/p4 ~/p2 ~/p3 ~/p1 --no-report --out ~/merged");

        Assert.Equal(Numbers("all"), Numbers("merged"));
        Assert.Equal(Verdicts("all"), Verdicts("merged"));
        Assert.Contains("Part 2 of 4 is missing", Run("merge ~/p1 ~/p3 ~/p4 --out ~/no").Errors);
        Assert.Contains("Part 1 of 4 is given twice", Run("merge ~/p1 ~/p1 ~/p3 ~/p4 --out ~/no").Errors);
        Assert.Contains("differ in their data", Run("merge ~/p1 ~/other ~/p3 ~/p4 --out ~/no").Errors);
        Assert.Contains("--every-step to the fit", Run("merge ~/all --every-step --out ~/no").Errors);
        File.AppendAllText(Folder["all/groups/east/states.csv"], "more");
        Assert.Contains("not as they were written", Run("merge ~/all --out ~/no").Errors);
        Assert.False(Directory.Exists(Folder["no"]));
    }
}
