namespace Fenrir.IO.Tests.Tables;

public sealed class PeriodTests : TableTest
{
    [Theory]
    [InlineData("iso-week-as-month.csv", "year_week", "2024-W01 2024-W02 2024-W03")]
    [InlineData("iso-week.csv", "year_week", "2023-W51 2023-W52 2024-W01 2024-W02")]
    [InlineData("iso-week-W.csv", "yearweek", "2023-W51 2023-W52 2024-W01 2024-W02")]
    [InlineData("quarters.csv", "quarter", "2023Q3 2023Q4 2024Q1 2024Q2")]
    [InlineData("excel-months.csv", "month", "2023-11 2023-12 2024-01 2024-02")]
    [InlineData("epiweek.csv", "epiweek", "2023-EW51 2023-EW52 2024-EW01")]
    [InlineData("yearweek.csv", "week", "2020-W52 2020-W53 2021-W01")]
    [InlineData("year-dot-month.csv", "month", "2023-09 2023-10 2023-11")]
    [InlineData("fluview.csv", "YEAR+WEEK", "2022-EW52 2023-EW01")]
    public void Periods_are_read_and_written_back(string file, string time, string expected)
    {
        CountTable table = CountFile.Read(Case(file), time);
        Assert.Contains(expected, Times(table));
        AssertNoWarning(table);
        Assert.Equal(Csv(table), Csv(Read(Csv(table))));
    }

    [Theory]
    [InlineData("t", "2024W5|W06 2024|2024 week 7", "2024-W05 2024-W06 2024-W07")]
    [InlineData("t", "Q3 2023|2023-q4", "2023Q3 2023Q4")]
    [InlineData("t", "2023M12|2024M01", "2023-12 2024-01")]
    [InlineData("t", "2024-12|2024-13", "2024-W12 2024-W13")]
    [InlineData("t", "2024-01|2024-02", "2024-01 2024-02")]
    [InlineData("t", "Nov-23|Dec-23|Jan-24", "2023-11 2023-12 2024-01")]
    [InlineData("week", "201452|201453|201501", "2014-EW52 2014-EW53 2015-EW01")]
    [InlineData("epiweek", "2015-52|2015-53", "2015-W52 2015-W53")]
    [InlineData("week", "202352.0|202401.0", "2023-W52 2024-W01")]
    [InlineData("week", "1|2", "1 2")]
    [InlineData("week", "2024-01-07|2024-01-14", "2024-01-07 2024-01-14")]
    [InlineData("month", "202312|202401", "2023-12 2024-01")]
    [InlineData("quarter", "2023.25|2023.5", "2023.25 2023.5")]
    [InlineData("quarter", "2023-01|2023-04", "2023-01 2023-04")]
    public void Letters_the_name_or_the_numbers_show_the_kind(string name, string cells, string expected) =>
        Assert.Equal(expected, Times(Column(name, cells)));

    [Theory]
    [InlineData("isoweek", "2024-01|2024-02", "2024-W01 2024-W02")]
    [InlineData("epiweek", "2024-W01|202402", "2024-EW01 2024-EW02")]
    [InlineData("month", "Jan-05|2023.2", "2005-01 2023-02")]
    [InlineData("quarter", "2023-1|2023-05|2023-12-31", "2023Q1 2023Q2 2023Q4")]
    [InlineData("number", "202352|202401", "202352 202401")]
    [InlineData("isoweek", "2021-01-03|2021-01-04", "2020-W53 2021-W01")]
    [InlineData("epiweek", "2021-01-02|2021-01-03", "2020-EW53 2021-EW01")]
    public void The_option_settles_the_kind(string kind, string cells, string expected)
    {
        CountTable table = Column("week", cells, kind);
        Assert.Equal(expected, Times(table));
        AssertNoWarning(table);
    }

    [Theory]
    [InlineData("t", "202352|202401", "numbered-periods")]
    [InlineData("t", "2023.1|2023.9|2023.10", "numbered-periods")]
    [InlineData("cal_yr_BP", "0|150|400", "time-direction")]
    [InlineData("Age", "1200|3400", "time-direction")]
    [InlineData("t", "2023-12-15|2023-12-22|2023-12-29|2023-01-05|2024-01-12|2024-01-19", "mistyped-year")]
    [InlineData("t", "2024-01-01|2024-01-08|2024-01-15|2024-01-22|2042-01-29", "mistyped-year")]
    [InlineData("t", "1924-01-01|2024-01-08|2024-01-15|2024-01-22|2024-01-29", "mistyped-year")]
    [InlineData("year", "2001|2002|20003|2004|2005", "mistyped-year")]
    [InlineData("t", "2023-12-01|2023-12-08|2023-12-15|2023-12-22|2023-12-29|2023-01-05", "mistyped-year")]
    [InlineData("t", "2024-01-01|2024-01-08|2024-01-15|2024-01-22|2024-01-29|2025-02-05", "mistyped-year")]
    [InlineData("t", "2023-01-01|2024-01-08|2024-01-15|2024-01-22|2024-01-29|2024-02-05", "mistyped-year")]
    [InlineData("t", "2025-01-01|2024-01-08|2024-01-15|2024-01-22|2024-01-29|2024-02-05", "mistyped-year")]
    [InlineData("t", "2024-01-22|2025-02-05|2024-01-01|2024-01-29|2024-01-15|2024-01-08", "mistyped-year")]
    [InlineData("t", "2023-01|2023-03|2023-05|2023-07|2023-09|2023-11|2023-01", "mistyped-year")]
    [InlineData("t", "2024-W06|2024-W05|2024-W04|2024-W03|2024-W02|2023-W01", "mistyped-year")]
    public void Times_that_may_mean_something_else_are_suspected(string name, string cells, string code) =>
        AssertSuspected(SaveColumn(name, cells), new() { Time = name }, code);

    [Theory]
    [InlineData("age_days", "0|150|400")]
    [InlineData("age", "1|12|40")]
    [InlineData("t", "2024-01-01|2024-01-02|2024-01-03|2024-01-04|2024-01-05|2026-01-06")]
    [InlineData("year", "1950|1990|1991|1992|1993|1994")]
    [InlineData("t", "2024-01|2024-02|2024-03|2024-04|2024-05|2024-06|2025-06")]
    [InlineData("t", "2024-01-01|2024-01-08|2024-01-15|2024-01-22|2024-01-29|2024-12-30")]
    [InlineData("t", "2019-06-01|2020-06-03|2021-06-02|2022-06-01|2023-06-04|2025-06-01")]
    [InlineData("t", "2024-03-01|2023-01-01|2024-05-01|2022-02-01|2024-06-01|2021-01-01")]
    public void Ages_late_visits_and_unsorted_rows_are_not(string name, string cells) =>
        AssertNoWarning(Column(name, cells));

    [Fact]
    public void A_visit_a_year_later_is_no_mistake_if_another_series_has_it_too()
    {
        string[] days = ["2024-01-01", "2024-01-08", "2024-01-15", "2024-01-22", "2024-01-29", "2025-02-05"];
        string Rows(string series) => string.Concat(days.Select((day, i) => $"{series},{day},{i * 7 % 5},9\n"));
        AssertNoWarning(Read("s,t,a,b\n" + Rows("x") + Rows("y"), "t", "s"));
    }

    [Fact]
    public void One_mistyped_row_of_a_long_table_is_suspected()
    {
        string rows = string.Concat(Enumerable.Range(10, 6).Select(day => $"2024-01-{day},a,5\n2024-01-{day},b,7\n"));
        TableOptions options = new()
        {
            Time = "t",
            Category = "c",
            Count = "n",
        };
        AssertSuspected(Save($"t,c,n\n{rows}2025-01-15,c,3\n"), options, "mistyped-year", "line 14");
    }

    [Fact]
    public void Weeks_of_an_unknown_kind_draw_a_warning_where_the_kind_changes_the_steps() =>
        AssertNote(Column("week", "2015-52|2016-01"), "warning", "only one gives 2015 a week 53");

    [Theory]
    [InlineData("t", "20231218|20231225|20240101", "2023-12-18 2023-12-25 2024-01-01")]
    [InlineData("date", "45322|45323.5", "2024-01-31T00:00:00 2024-02-01T12:00:00")]
    [InlineData("t", "45322|45323", "45322 45323")]
    [InlineData("t", "2024-03|2024-03-15|2024|2024-04-02", "2024-03-15 2024-04-02")]
    [InlineData("t", "13/1/66|13/1/68|13/1/69|13/1/71", "1966-01-13 1968-01-13 1969-01-13 1971-01-13")]
    [InlineData("t", "13/1/48|13/1/49|13/1/50|13/1/51", "1948-01-13 1949-01-13 1950-01-13 1951-01-13")]
    [InlineData("t", "13/1/98|13/1/99|13/1/00|13/1/24", "1998-01-13 1999-01-13 2000-01-13 2024-01-13")]
    [InlineData("t", "2014/15|2015/16|2016/2017", "2014 2015 2016")]
    [InlineData("t", "Day -7|day 0|Day 14", "-7 0 14")]
    [InlineData("t", "visit-1|visit-2", "1 2")]
    public void What_a_whole_column_shows_is_read(string name, string cells, string expected) =>
        Assert.Equal(expected, Times(Column(name, cells)));

    [Theory]
    [InlineData("week", "2023-52|2023-53", "2023 has no ISO week 53")]
    [InlineData("t", "Jan-05|Jan-12|Jan-19", "--time-as month")]
    [InlineData("t", "2010-11|2011-12", "season")]
    [InlineData("month", "2023.1|2023.9|2023.1|2023.11", "zero was lost")]
    [InlineData("month", "2023.09|2023.1", "zero was lost")]
    [InlineData("t", "2024-W01|2024Q1", "kinds of period")]
    [InlineData("week", "2023-51|soon", "'soon' is not a time")]
    [InlineData("t", "NA|", "missing")]
    [InlineData("t", "day 1|week 2", "'day 1' is not a time")]
    [InlineData("t", "2024-01|2024-02|2024-03-15", "--time-as month")]
    public void What_cannot_be_settled_is_refused(string name, string cells, string part) =>
        AssertRefused(() => Column(name, cells), $"column '{name}'", part);

    [Theory]
    [InlineData("y,m,d", "2024,2,7", "y+m+d", "2024-02-07")]
    [InlineData("year,month", "2024,Feb", "year+month", "2024-02")]
    [InlineData("year,month", "2024.0,2.0E+00", "YEAR+MONTH", "2024-02")]
    [InlineData("year,week", "2024,1E+00", "year+week", "2024-W01")]
    [InlineData("year,qtr", "2024,Q2", "year+qtr", "2024Q2")]
    [InlineData("date,clock", "2024-02-07,9:30", "date+clock", "2024-02-07T09:30:00")]
    [InlineData("t+1", "5", "t+1", "5")]
    public void Columns_are_joined(string header, string cells, string time, string expected) =>
        Assert.Equal($"series,time,a,b\n1,{expected},1,2\n", Csv(Read($"{header},a,b\n{cells},1,2\n", time)));

    [Fact]
    public void A_joined_period_with_no_name_is_refused() =>
        AssertRefused(() => Read("y,p,a,b\n2024,3,1,2\n", "y+p"), "'2024-3'", "--time-as");

    [Fact]
    public void A_short_year_that_may_come_first_is_refused()
    {
        AssertRefused(() => CountFile.Read(Case("yy-mm-dd.csv"), "date"), "'24-01-15'", "year first", "--date-order");
        Assert.StartsWith(
            "2024-01-15",
            Times(CountFile.Read(Case("yy-mm-dd.csv"), "date", options: new() { DateOrder = "ymd" }))
        );
        Assert.Equal("2024-01-17 2024-01-24", Times(Column("t", "17/01/24|24/01/24")));
    }

    [Fact]
    public void A_row_with_no_time_is_left_out_with_a_note()
    {
        CountTable table = CountFile.Read(Case("missing-date.csv"), "date");
        Assert.Equal("2024-01-01 2024-01-15", Times(table));
        AssertNote(table, "Left out 1 row", "line 3", "no time");
    }

    private CountTable Column(string name, string cells, string timeAs = null) =>
        CountFile.Read(SaveColumn(name, cells), name, options: new() { TimeAs = timeAs });

    private string SaveColumn(string name, string cells) =>
        Save($"{name},a,b\n" + string.Concat(cells.Split('|').Select(cell => $"{cell},1,2\n")));
}
