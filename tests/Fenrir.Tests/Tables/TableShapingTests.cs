namespace Fenrir.Tests;

public class TableShapingTests
{
    private static readonly CountTable Table = CountTable.FromArrays<int>(
        [
            [1, 20, 3, 40],
            [5, 60, 7, 80],
        ],
        ["a", "b", "c", "d"]
    );

    [Fact]
    public void Categories_are_selected_pooled_and_cut()
    {
        AssertHolds(["d", "a"], [80, 5], Table.Select("d", "a"));
        AssertHolds(["b", "d", "rare"], [60, 80, 12], Table.Pool("rare", "a", "c"));
        AssertHolds(["b", "d", "other"], [60, 80, 12], Table.Top(3));
        AssertHolds(["d", "other"], [80, 72], Table.Top(3).Top(2));
        Assert.Same(Table, Table.Top(4));
        Refused.Saying("repeats the name 'b'", () => Table.Pool("b", "a", "c"));
        Refused.Saying("'e'", () => Table.Select("a", "e"));

        static void AssertHolds(string[] categories, long[] lastRow, CountTable table)
        {
            Assert.Equal(categories, table.Categories);
            Assert.Equal(lastRow, table.Rows[^1].Counts);
        }
    }

    [Fact]
    public void What_was_not_asked_stays_so()
    {
        var polls = CountTable.FromRows(["a", "b", "c", "d"], [CountRow.Of(1, [4, 0, 0, 9]).WithUnasked(1, 2)]);
        Assert.Equal([0], polls.Select("c", "a").Rows[0].Unasked.ToArray());
        Assert.Equal([2], polls.Pool("new", "b", "c").Rows[0].Unasked.ToArray());
        Assert.Equal([1, 2], polls.WithLabel("pollster", _ => "x").Rows[0].Unasked.ToArray());
        Refused.Saying("only some", () => polls.Pool("mixed", "a", "b"));
    }

    [Fact]
    public void Records_of_equal_occasions_add_up()
    {
        (string Dose, string Category, long Count)[] records =
        [
            ("1", "b", 2),
            ("1", "a", 3),
            ("2", "a", 1),
            ("1", "b", 5),
        ];
        CountTable Build(long sign) =>
            CountTable.FromRecords(
                records,
                record => new Occasion(new DateOnly(2024, 1, 1), "s", Covariates.None.With("dose", record.Dose)),
                record => record.Category,
                record => sign * record.Count
            );

        Assert.Equal([3, 7, 1, 0], Build(1).Rows.SelectMany(row => row.Counts));
        Refused.Saying("0 or more", () => Build(-1));
        Refused.Saying("has 1 counts", () => CountTable.FromArrays<int>([
                [1, 2],
                [3],
            ]));
    }
}
