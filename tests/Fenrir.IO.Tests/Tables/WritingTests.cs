using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;

namespace Fenrir.IO.Tests.Tables;

public sealed class WritingTests : TableTest
{
    private static readonly Gen<string> Names = Gen.OneOf(
        Gen.Elements(
            "=1+1",
            "a,\"b\"",
            "</script><b>",
            "'=1",
            "-1",
            "'-1",
            "@x",
            "\tx",
            "\r",
            " a ",
            "#x",
            "# x",
            "NA",
            "1e5",
            "time",
            "series",
            "a;b;c;d",
            "é\n漢",
            "\\\"",
            "sep=;"
        ),
        Gen.Elements("ab1 ,;|\t\"'=+-@#\\/\r\n{.".ToCharArray())
            .NonEmptyListOf()
            .Resize(6)
            .Select(letters => string.Concat(letters))
    );

    private static readonly Gen<Func<int, TimePoint>> Clocks = Gen.Elements<Func<int, TimePoint>>(
        step => step / 8.0,
        step => step * 1e9 / 7,
        step => new DateTime(2020, 1, 1).AddDays(step),
        step => $"{2000 + step}-02",
        step => new DateTime(2020, 1, 1, 0, 0, 0, DateTimeKind.Utc).AddMilliseconds(step * 7_654_321.0)
    );

    [Property(Replay = "(20240531,7919)", MaxTest = 400)]
    public Property Writing_then_reading_is_the_identity() => Prop.ForAll(Tables().ToArbitrary(), AssertReadBack);

    [Fact]
    public void A_written_table_is_read_with_no_options() => Assert.Equal(Ponds, Csv(Read(Ponds)));

    [Theory]
    [InlineData("plain", "plain")]
    [InlineData("-1", "-1")]
    [InlineData("+2.5e-3", "+2.5e-3")]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("-1+1", "'-1+1")]
    [InlineData("@a", "'@a")]
    [InlineData("'=1", "''=1")]
    [InlineData("\t1", "\"'\t1\"")]
    [InlineData("a,\"b\"", "\"a,\"\"b\"\"\"")]
    public void Text_stays_text_in_a_spreadsheet(string text, string field) =>
        Assert.Equal(field, CsvText.Escape(text));

    [Fact]
    public void A_failed_write_leaves_the_old_file_and_nothing_else()
    {
        string path = Folder.Write("kept.csv", "old");
        static void WriteHalf(Stream stream)
        {
            stream.WriteByte(1);
            throw new TimeoutException();
        }

        Assert.Throws<TimeoutException>(() => AtomicFile.Write(path, WriteHalf));
        Assert.Equal([path], Directory.GetFiles(Folder.Root));
        Assert.Equal("old", File.ReadAllText(path));
    }

    [Fact]
    public void A_missing_folder_is_refused() =>
        Assert.Throws<InputException>(() => CountFile.Write(Read(Ponds), Folder["absent/out.csv"]));

    private void AssertReadBack(CountTable table)
    {
        CountFile.Write(table, Folder["written.csv"]);
        var options = new TableOptions
        {
            Covariates = table.Rows.SelectMany(row => row.Occasion.Covariates.Names),
            Accept = TableCodes.Suspicions,
        };
        CountTable read = CountFile.Read(Folder["written.csv"], "time", "series", options);
        Assert.Equal(table.Categories.ToArray(), read.Categories.ToArray());
        Assert.Equal(table.Rows.Select(Describe), read.Rows.Select(Describe));
    }

    private static string Describe(CountRow row) =>
        $"{row.Occasion} {row.Occasion.Covariates} {string.Join(' ', row.Counts)}";

    private static Gen<CountTable> Tables() =>
        from names in Gen.Choose(0, 4).SelectMany(count => Names.ArrayOf(count))
        let categories = names.Concat(["x", "y"]).Distinct().ToArray()
        from series in Names.ArrayOf(2)
        from clock in Clocks
        from rows in Gen.Choose(1, 5).SelectMany(count => Rows(categories.Length, series, clock).ArrayOf(count))
        select CountTable.FromRows(categories, rows);

    private static Gen<CountRow> Rows(int width, string[] series, Func<int, TimePoint> clock) =>
        from name in Gen.Elements(series)
        from step in Gen.Choose(-20, 20)
        from counts in Gen.Elements(0L, 1, 12, 345, 1L << 40).ArrayOf(width)
        from covariates in Gen.Elements(
            Covariates.None,
            Covariates.None.With("dose", -1.125),
            Covariates.None.With("=diet", "=rich, \"very\"")
        )
        select CountRow.Of(clock(step), counts, name, covariates);
}
