using System.Globalization;
using System.Text;

namespace Fenrir.IO.Tests.Tables;

public sealed class SpellingTests : TableTest
{
    private const string Clean =
        "site,date,Café,b\nZürich,2024-01-05,1200,3\nZürich,2024-01-19,15,12345\nBern,2024-02-02,8,0\n";

    private static readonly string Semicolons = Clean.Replace(',', ';');

    public static TheoryData<string> Spellings =>
        [
            "\uFEFF" + Clean,
            Semicolons,
            Clean.Replace(',', '\t').Replace('\n', '\r'),
            Clean.Replace(",", " , ").Replace("\n", ",\r\n"),
            "sep=;\n" + Semicolons,
            "Pond survey, 2024\n\nDate;2024-03-01\n" + Semicolons,
            "Pond survey,,,\n,,,\nwhere,when,animals,\n" + Clean.Replace("\nBern", "\n,,,\n  \nBern") + ",,,\n",
            Clean.Replace("site,date", "SITE,Date"),
            Clean.Replace("1200", "\"1,200\"").Replace("12345", "\"12,345\""),
            Semicolons.Replace("1200", "1.200").Replace("12345", "12.345,00"),
            Semicolons.Replace("1200", "1\u00A0200").Replace("12345", "12'345"),
            Dates("05/01/2024", "19/01/2024", "02/02/2024"),
            Dates("1/5/24", "1/19/24", "2/2/24"),
            Dates("5.1.2024", "19.1.2024", "2.2.2024"),
            Dates("05jan2024", "19JAN24", "2feb2024"),
            Dates("\"Friday, January 5, 2024\"", "Jan 19th 2024", "Fri 2nd Feb 2024"),
            Dates("Fri 1/5/2024", "Fri 1/19/2024", "Fri 2/2/2024"),
            Dates("2024年1月5日", "2024年1月19日", "2024年02月02日"),
            Dates("2024/01/05", "2024/1/19", "2024-2-2"),
            Dates("5 Jan 2024", "19-JAN-24", "\"February 2, 2024\""),
        ];

    [Theory]
    [MemberData(nameof(Spellings))]
    public void Every_spelling_gives_the_same_table_in_every_culture(string text)
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        try
        {
            foreach (string culture in new[] { "", "de-DE", "tr-TR" })
            {
                CultureInfo.CurrentCulture = new CultureInfo(culture);
                Assert.Equal(Ponds, Csv(Read(text, "date", "site")));
            }
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Theory]
    [MemberData(nameof(Spellings))]
    public void So_it_does_as_a_stream_of_new_rows(string text)
    {
        var fit = new FittedTable(
            ["Café", "b"],
            ["Bern", "Zürich"],
            TimeKind.Date,
            [],
            new(new TableOptions { Time = "date", Series = ["site"] })
        );
        StreamedRow[] results = [.. new RowStream(new MemoryStream(Encoding.UTF8.GetBytes(text)), fit).Read()];
        Assert.All(results, result => Assert.Null(result.Error));
        Assert.Equal(
            Ponds,
            Csv(CountTable.FromRows(fit.Categories, results.Select(result => result.Row).OfType<CountRow>()))
        );
    }

    [Theory]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("utf-16", false)]
    [InlineData("latin1", false)]
    public void Encodings_give_the_same_table_packed_or_not(string name, bool marked)
    {
        byte[] bytes = Encoding.GetEncoding(name).GetBytes((marked ? "\uFEFF" : "") + Clean);
        TableOptions options = new() { Encoding = marked ? null : name };
        Assert.Equal(Ponds, Csv(CountFile.Read(Save(bytes), "date", "site", options)));
        Assert.Equal(Ponds, Csv(CountFile.Read(Save(Gzip(bytes)), "date", "site", options)));
        if (!marked)
        {
            AssertRefused(() => CountFile.Read(Save(bytes), "date", "site"), "--encoding");
        }
    }

    [Fact]
    public void Code_pages_must_be_named()
    {
        string polish = Save([.. "s,a,b\nx,1,2\n"u8, 0xA3, 0xF3, 0x64, 0x9F, .. ",3,4\n"u8]);
        AssertRefused(() => CountFile.Read(polish, series: "s"), "line 3", "[bad-encoding]");
        Assert.Contains("Łódź", CountFile.Read(polish, null, "s", new() { Encoding = "cp1250" }).Series);
        Assert.Equal("\uFFFD", Read("a,\uFFFD\n1,2\n").Categories[1]);

        string russian = Save([.. "a,"u8, 0xEA, 0xEE, 0xF2, .. "\n1,2\n"u8]);
        AssertRefused(() => CountFile.Read(russian), "line 1", "--encoding");
        Assert.Equal("кот", CountFile.Read(russian, options: new() { Encoding = "windows-1251" }).Categories[1]);
    }

    [Fact]
    public void An_ambiguous_number_needs_the_decimal_mark()
    {
        string text = Semicolons.Replace("1200", "1.200").Replace("12345", "12.345");
        AssertRefused(() => Read(text, "date", "site"), "line 2", "1.2 or 1200", "--decimal-mark");
        Assert.Equal(Ponds, Csv(Read(text, "date", "site", new() { DecimalMark = "comma" })));
    }

    [Theory]
    [InlineData("dmy", "2014-07-02")]
    [InlineData("mdy", "2014-02-07")]
    [InlineData("ymd", "2002-07-14")]
    public void An_ambiguous_date_needs_the_order(string order, string expected)
    {
        const string Text = "t,a,b\n02/07/14,1,2\n";
        AssertRefused(() => Read(Text, "t"), "line 2, column 't'", "--date-order");
        Assert.Equal(expected, Read(Text, "t", options: new() { DateOrder = order }).Rows[0].Occasion.Time.ToString());
    }

    [Theory]
    [InlineData("-1,5", "-1.5")]
    [InlineData("1983", "1983")]
    [InlineData("1983-02", "1983-02")]
    [InlineData("Feb-83", "1983-02")]
    [InlineData("02/1983", "1983-02")]
    [InlineData("2024-03-31T01:30:00+02:00", "2024-03-30T23:30:00Z")]
    [InlineData("2024-03-31 01:30:00 UTC", "2024-03-31T01:30:00Z")]
    [InlineData("2024-03-31 01:30:00.25-05", "2024-03-31T06:30:00.25Z")]
    [InlineData("3/31/2024 1:30 PM", "2024-03-31T13:30:00")]
    public void Times_are_read(string cell, string expected) =>
        Assert.Equal(expected, Read($"t;a;b\n{cell};1;2\n", "t").Rows[0].Occasion.Time.ToString());

    [Theory]
    [InlineData("13/1/2024", "1/13/2024", "day-first and month-first")]
    [InlineData("1", "2024-01-01", "numbers and dates")]
    [InlineData("2024-01-01T10:00Z", "2024-01-01T11:00", "offset")]
    [InlineData("2024-01-01", "2024-02-30", "not a time")]
    public void Wrong_times_are_refused(string first, string second, string cause) =>
        AssertRefused(() => Read($"t,a,b\n{first},1,2\n{second},3,4\n", "t"), "line 3, column 't'", cause);

    [Fact]
    public void A_measurement_that_could_have_thousands_or_decimals_is_refused()
    {
        TableOptions options = new() { Covariates = ["x"] };
        AssertRefused(() => Read("x\ta\tb\n1,234\t1\t2\n", options: options), "1234 or 1.234", "--decimal-mark");
        Assert.Equal(
            "1.234",
            Read("x\ta\tb\n1,234\t1\t2\n0,5\t1\t2\n", options: options).Rows[0].Occasion.Covariates["x"]
        );
    }

    [Fact]
    public void A_separator_can_be_named() =>
        Assert.Equal(
            ["a;x;y", "b"],
            Read("a;x;y,b\n1,2\n", options: new() { Separator = "comma" }).Categories.ToArray()
        );

    [Fact]
    public void A_workbook_gives_the_same_table()
    {
        CountTable table = CountFile.Read(Fixture("counts.xlsx"), "date", "site");
        Assert.Equal(Ponds, Csv(table));
        AssertNote(table, "row 3 is the header", "Pond survey");
    }

    [Fact]
    public void A_worksheet_is_chosen_by_its_columns_or_its_name()
    {
        string path = Fixture("two-sheets.xlsx");
        AssertRefused(() => CountFile.Read(path), "'Counts', 'Months'", "--sheet");
        AssertRefused(() => CountFile.Read(path, options: new() { Sheet = "Month" }), "Did you mean 'Months'");
        Assert.Equal("series,time,a,b\n1,1983-01,1,2\n1,1983-02,3,4\n", Csv(CountFile.Read(path, "month")));
        Assert.Equal(Ponds, Csv(CountFile.Read(path, "date", "site", new() { Sheet = "Counts" })));
    }

    private static string Dates(string first, string second, string third) =>
        Clean.Replace("2024-01-05", first).Replace("2024-01-19", second).Replace("2024-02-02", third);
}
