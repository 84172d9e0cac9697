using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Fenrir.Tests;

public partial class TimePointTests
{
    [Fact]
    public void ISO_weeks_are_those_of_the_framework()
    {
        for (var day = new DateTime(1999, 1, 1); day.Year < 2030; day = day.AddDays(1))
        {
            TimePoint week = CalendarPeriod.Holding(TimeKind.IsoWeek, day).Value;
            Assert.Equal(
                string.Create(CultureInfo.InvariantCulture, $"{ISOWeek.GetYear(day)}-W{ISOWeek.GetWeekOfYear(day):00}"),
                week.ToString()
            );
            Assert.Equal(
                ISOWeek.ToDateTime(ISOWeek.GetYear(day), ISOWeek.GetWeekOfYear(day), DayOfWeek.Monday),
                TimePoint.Parse(week.ToString()).ToDateTime()
            );
        }
    }

    /// <summary>By the MMWR rule, these are the years that start on a Wednesday, or leap years on a Tuesday.</summary>
    [Fact]
    public void Epidemiological_years_have_their_own_week_53()
    {
        Assert.Equal(
            [2003, 2008, 2014, 2020, 2025],
            Enumerable.Range(2000, 30).Where(year => CalendarPeriod.CountIn(TimeKind.EpiWeek, year) == 53)
        );
        Assert.Equal(new DateOnly(2023, 12, 31), TimePoint.Parse("2024-EW01").ToDateOnly());
        Assert.Throws<InputException>(() => TimePoint.Parse("2015-EW53"));
    }

    [Theory]
    [InlineData("2020-W51 2020-W52", null, "2020-W53 2021-W01")]
    [InlineData("2015-EW51 2015-EW52", null, "2016-EW01 2016-EW02")]
    [InlineData("2021-W05 2021-W09", null, "2021-W13 2021-W17")]
    [InlineData("2022-W50 2022-W51 2023-W50 2023-W51", null, "2023-W52 2024-W01")]
    [InlineData("2024-W01", null, "2024-W02 2024-W03")]
    [InlineData("2024-W01", "6d", "2024-01-07 2024-01-13")]
    [InlineData("2024-W02", "1mo", "2024-02-08 2024-03-08")]
    [InlineData("2023Q2 2023Q3", null, "2023Q4 2024Q1")]
    [InlineData("2023Q4", null, "2024Q1 2024Q2")]
    [InlineData("2023Q4", "1mo", "2023-11 2023-12")]
    public void Steps_go_on_in_the_same_periods(string times, string? step, string expected)
    {
        var table = CountTable.FromRows(["a", "b"], times.Split(' ').Select(time => CountRow.Of<int>(time, [1, 2])));
        SeriesClock clock = SeriesClock.AllOf(table, step is null ? DefaultStep.For(table) : TimeStep.Parse(step))["1"];
        double last = clock.Position(table.Rows[^1].Occasion.Time);
        Assert.Equal(expected, $"{clock.TimeAt(last + 1)} {clock.TimeAt(last + 2)}");
    }

    [Fact]
    public void Times_are_subtracted()
    {
        Assert.Equal(1.5, TimePoint.FromNumber(4) - TimePoint.FromNumber(2.5));
        Assert.Equal(TimeSpan.FromDays(14).TotalSeconds, TimePoint.Parse("2021-W01") - TimePoint.Parse("2020-W52"));
        Assert.Throws<InputException>(() => TimePoint.Parse("2024-01-01") - TimePoint.FromNumber(1));
        Assert.Throws<InputException>(() => TimePoint.Parse("2024-W01") - TimePoint.Parse("2024-EW01"));
    }

    [Fact]
    public void Days_are_converted()
    {
        TimePoint day = new DateOnly(2024, 2, 29);
        Assert.Equal("2024-02-29", day.ToString());
        Assert.Equal(new DateOnly(2024, 2, 29), TimePoint.Parse("2024-02-29T23:00:00").ToDateOnly());
        Assert.Throws<InvalidOperationException>(() => TimePoint.FromNumber(3).ToDateOnly());
    }

    [Theory]
    [InlineData("-1.5")]
    [InlineData("2024Q1")]
    [InlineData("1983-02")]
    [InlineData("2020-EW53")]
    [InlineData("2024-03-31T01:30:00Z")]
    public void JSON_holds_the_text_with_no_reflection(string text)
    {
        string json = $$"""{"{{text}}":"{{text}}"}""";
        Dictionary<TimePoint, TimePoint> read = JsonSerializer.Deserialize(
            json,
            Generated.Default.DictionaryTimePointTimePoint
        );
        Assert.Equal(TimePoint.Parse(text), read[text]);
        Assert.Equal(json, JsonSerializer.Serialize(read, Generated.Default.DictionaryTimePointTimePoint));
    }

    [Fact]
    public void JSON_may_hold_a_number_but_nothing_else()
    {
        Assert.Equal(TimePoint.FromNumber(3), JsonSerializer.Deserialize<TimePoint>("3"));
        Assert.All(["\"soon\"", "null", "true"], json =>
            Assert.Throws<JsonException>(() => JsonSerializer.Deserialize<TimePoint>(json))
        );
    }

    [JsonSerializable(typeof(Dictionary<TimePoint, TimePoint>))]
    private sealed partial class Generated : JsonSerializerContext;
}
