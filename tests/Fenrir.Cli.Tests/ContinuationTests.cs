using System.CommandLine;
using System.Text;
using System.Text.RegularExpressions;

namespace Fenrir.Cli.Tests;

/// <summary>What follows a fit is read as its table was.</summary>
public class ContinuationTests : ToolFixture
{
    [Fact]
    public void A_header_with_semicolons_in_its_names_is_matched_by_name()
    {
        Fit("track-semicolon-fit.csv", "--time day");
        Assert.Equal(Track("4,15,20\n"), Track(File.ReadAllBytes(Case("track-semicolon-swapped.csv"))));
    }

    [Fact]
    public void A_series_in_Windows_1252_continues()
    {
        Fit("track-cp1252-fit.csv", "--time day --series site --encoding windows-1252");
        Assert.Equal(
            Track("Zürich,4,15,20\n", " --encoding utf-8"),
            Track(File.ReadAllBytes(Case("track-cp1252-rows.csv")))
        );
    }

    [Fact]
    public void A_named_encoding_is_remembered()
    {
        byte[] cat = [0xEA, 0xEE, 0xF2];
        File.WriteAllBytes(Folder["t"], [.. "t,s,a,b\n1,"u8, .. cat, .. ",5,6\n1,x,6,5\n"u8]);
        File.WriteAllBytes(Folder["new"], [.. "t,s,a,b\n2,"u8, .. cat, .. ",5,6\n"u8]);
        Succeed($"fit ~/t --time t --series s --encoding windows-1251 {Quick} --no-report --out ~/fit");
        Assert.StartsWith("кот,2,", Track(File.ReadAllBytes(Folder["new"]))[0]);
        Assert.Equal(["кот,2"], Forecast("--at ~/new"));
    }

    [Fact]
    public void The_day_order_holds()
    {
        Fit("track-dmy-fit.csv", "--time date");
        Assert.Equal(
            ["1,2024-02-07", "1,2024-02-14", "1,2024-03-06"],
            Track(File.ReadAllBytes(Case("track-dmy-rows.csv"))).Select(Occasion)
        );
        Assert.Equal(["1,2024-03-06"], Track("06/03/2024,1,2\n").Select(Occasion));
        File.WriteAllText(Folder["at"], "date\n06/03/2024\n");
        Assert.Equal(["1,2024-03-06"], Forecast("--at ~/at"));
    }

    [Fact]
    public void Long_rows_are_tracked_as_wide_ones_are()
    {
        Fit("long.csv", "--time t --category clade --count n");
        Assert.Equal(
            Track("t,a,b,c\n21,5,6,7\n22,8,0,9\n"),
            Track("t,clade,n\n22,a,8\n21,a,5\n21,b,6\n21,c,7\n22,c,9\n")
        );
        File.WriteAllText(Folder["at"], "t,clade,n\n21,a,5\n21,b,6\n");
        Succeed("forecast ~/fit --at ~/at");
        Assert.Equal(1 + 3, Lines("fit/forecast.csv").Length);
    }

    [Fact]
    public void The_fits_conditions_hold_until_others_are_given()
    {
        File.WriteAllText(Folder["t"], "t,lab,a,b\n1,x,5,6\n2,x,6,5\n2,y,1,9\n");
        Succeed($"fit ~/t --time t --where lab=x {Quick} --no-report --out ~/fit");
        const string Rows = "t,lab,a,b\n3,y,1,9\n4,x,5,5\n";
        Assert.Equal(["1,4"], Track(Rows).Select(Occasion));
        Assert.Contains("Left out 1 row, the first at input, line 2", Run("track ~/fit", Rows).Errors);
        Assert.Equal(["1,3"], Track(Rows, " --where lab=y").Select(Occasion));
    }

    [Fact]
    public void Shares_are_tracked_with_their_total()
    {
        Fit("poll-percent-n.csv", "--time date --total sample_size");
        Assert.Equal(
            Track("series,time,Con,Lab,LD,Other\n1,2024-02-09,250,450,100,200\n"),
            Track("date,sample_size,Con,Lab,LD,Other\n2024-02-09,1000,25,45,10,20\n")
        );
        Assert.Equal(2, Run("track ~/fit", "2024-02-09,25,45,10,20\n").Code);
        Assert.Contains(
            "lacks 'LD'",
            Run("track ~/fit", "date,sample_size,Con,Lab,Other\n2024-02-09,1000,30,50,20\n").Errors
        );
    }

    [Fact]
    public void Ranks_are_tracked_from_a_table_and_its_sheet()
    {
        Fit("nested-ranks.tsv", $"--time day --samples {OneWord(Case("sheet.csv"))} --rank phylum");
        File.WriteAllText(Folder["sheet"], "sample,day\nS1,28\n");
        Assert.Equal(Track("28,230,36\n"), Track(File.ReadAllBytes(Case("nested-ranks.tsv")), " --samples ~/sheet"));
        Assert.Contains(
            "No category has a lineage",
            Run("track ~/fit --samples ~/sheet", "#OTU ID,S1\no1,5\no2,6\n").Errors
        );
    }

    [Fact]
    public void Joined_weeks_are_forecast_tracked_and_drawn()
    {
        Succeed($"fit {OneWord(Case("fluview.csv"))} --time YEAR+WEEK {Quick} --out ~/fit");
        Assert.Contains("\"2022-12-11\"", File.ReadAllText(Folder["fit/report.html"]));
        Assert.Equal(["1,2023-EW52", "1,2024-EW01"], Forecast("--steps 2"));
        File.WriteAllText(Folder["at"], "YEAR,WEEK\n2024,3\n");
        Assert.Equal(["1,2024-EW03"], Forecast("--at ~/at"));

        const string Header = "REGION,YEAR,WEEK,TOTAL SPECIMENS,A (H1),A (H3),B\n";
        Assert.Equal(Track("202352,80,30,40\n"), Track(Header + "X,2023,52,900,80,30,40\n", " --state ~/state"));
        Assert.Contains(",2024-EW02,", Track("2024-EW01,80,30,40\n", " --state ~/state")[0]);
    }

    [Fact]
    public void A_trend_goes_straight_over_week_53()
    {
        File.WriteAllText(
            Folder["model"],
            """{ "components": [{ "kind": "trend", "levelVariance": 0, "slopeVariance": 0, "damping": 1 }] }"""
        );
        Fit("yearweek.csv", "--time week --model ~/model --reference old");
        string slope = Lines("fit/states.csv").Last(line => line.Contains("slope,new,"));
        Assert.InRange(Number(slope.Split(',')[4]), 0.43, 0.47);
    }

    [Theory]
    [InlineData("track ~/fit", "t,clade,n,lab\n21,a,5,x\n21,a,6,y\n")]
    [InlineData("track ~/fit", "#OTU ID,s1\na,5\nb,6\n")]
    [InlineData("track ~/fit", "t,a,b,c\n21,0.5,NA,1\n")]
    [InlineData("forecast ~/fit --at ~/new", "when\n21\n")]
    [InlineData("forecast ~/fit --at ~/new", "t\n2/3/24\n")]
    public void Messages_name_only_the_commands_own_flags(string line, string text)
    {
        Fit("long.csv", "--time t --category clade --count n");
        File.WriteAllText(Folder["new"], text);
        string errors = Run(line, text).Errors;
        Command command = Tool.Commands(new Terminal(Stream.Null, Stream.Null, TextWriter.Null, false, default))
            .Subcommands.Single(one => one.Name == line.Split(' ')[0]);

        // Warnings of the fit itself advise how to fit again.
        string[] ofInput =
        [
            .. errors.Split('\n').Where(message => message.Contains("input") || message.Contains("new, line")),
        ];
        Assert.NotEmpty(ofInput);
        Assert.Empty(
            Regex
                .Matches(string.Concat(ofInput), "--[a-z-]+")
                .Select(flag => flag.Value)
                .Except(command.Options.Select(flag => flag.Name))
        );
    }

    [Theory]
    [InlineData("r-times.csv", "year", "level[1,2001,a]", "level[s1,t2001,a]")]
    [InlineData("r-names.csv", "day", "level[1,7,Escherichia, Shigella]", "level[s1,t7,Escherichia; Shigella]")]
    [InlineData("r-names.csv", "day", "level[1,7,g__[Ruminococcus]]", "level[s1,t7,g__(Ruminococcus)]")]
    public void Draws_are_named_for_rvars_on_request(string file, string time, string plain, string forRvars)
    {
        Fit(file, $"--time {time}");
        Succeed("export ~/fit --what states --out ~/plain.csv");
        Succeed("export ~/fit --what states --names rvars --out ~/rvars.csv");
        Assert.Contains(plain, Lines("plain.csv")[0]);
        Assert.Contains(forRvars, Lines("rvars.csv")[0]);
        Assert.Equal(Lines("plain.csv")[1..], Lines("rvars.csv")[1..]);
    }

    private static string Case(string name) => Repository.File("tests/Fenrir.IO.Tests/Fixtures/Tables/cases/" + name);

    private static string Occasion(string row) => string.Join(',', row.Split(',')[..2]);

    private void Fit(string file, string flags) =>
        Succeed($"fit {OneWord(Case(file))} {flags} {Quick} --no-report --out ~/fit");

    private IEnumerable<string> Forecast(string flags)
    {
        Succeed($"forecast ~/fit {flags}");
        return Lines("fit/forecast.csv").Skip(1).Select(Occasion).Distinct();
    }

    private string[] Track(string text, string flags = "") => Track(Encoding.UTF8.GetBytes(text), flags);

    private string[] Track(byte[] bytes, string flags = "")
    {
        using MemoryStream output = new();
        using var errors = new StringWriter();
        int code = Tool.Run(
            Words("track ~/fit" + flags),
            new Terminal(new MemoryStream(bytes), output, errors, Interactive: false, default)
        );
        Assert.True(code == 0, errors.ToString());
        string[] rows = Encoding.UTF8.GetString(output.ToArray()).Split('\n')[1..^1];
        Assert.NotEmpty(rows);
        return rows;
    }
}
