namespace Fenrir.Tests;

public class RevisionTests
{
    private static readonly CountTable Table = CountTable.FromArrays<int>(
        [
            [1, 2, 3],
            [4, 5, 6],
            [7, 8, 9],
        ],
        ["a", "b", "c"],
        [1, 2, 2],
        ["x", "x", "x"]
    );

    [Fact]
    public void A_sample_replaces_all_replicates_of_its_time_and_a_later_one_is_added()
    {
        CountTable revised = Table.Revise([CountRow.Of(3, [1, 1, 1]), CountRow.Of(2, [40, 50, 60])]);
        Assert.Equal("x 1: 1 2 3; x 2: 40 50 60; x 3: 1 1 1", Shown(revised));
        Assert.Contains("2 samples with a total of 153 in place of 2 samples with a total of 39", revised.Notes[0]);
        Assert.Equal(Shown(revised), Shown(revised.Revise(revised.Rows)));
        Assert.Single(revised.Revise(revised.Rows).Messages);
    }

    [Fact]
    public void Categories_are_matched_by_name_and_a_new_one_is_zero_before()
    {
        CountTable newer = CountTable.FromArrays<int>(
            [
                [30, 99, 10, 20],
            ],
            ["c", "new", "a", "b"],
            [1],
            ["y"]
        );
        CountTable revised = Table.Revise(newer.Rows);
        Assert.Equal<string>(["a", "b", "new", "c"], revised.Categories);
        Assert.Equal("x 1: 1 2 0 3; x 2: 4 5 0 6; x 2: 7 8 0 9; y 1: 10 20 99 30", Shown(revised));
        Refused.Saying("names no series", () => revised.Revise([CountRow.Of(3, [1, 1, 1, 1])]));
    }

    [Fact]
    public void Where_samples_leave_out_what_they_did_not_ask_a_new_category_was_unasked_before()
    {
        CountTable polls = Table.Revise([CountRow.Of(2, [4, 0, 6]).WithUnasked(1)]);
        CountTable revised = polls.Revise(
            CountTable
                .FromArrays<int>(
                    [
                        [1, 2, 3],
                    ],
                    ["a", "new", "c"],
                    [3]
                )
                .Rows
        );
        Assert.Equal(["2", "1 2", "1"], revised.Rows.Select(row => string.Join(' ', row.Unasked)));
    }

    [Fact]
    public void A_count_that_is_not_known_is_never_taken_for_zero()
    {
        CountTable narrow = CountTable.FromArrays<int>(
            [
                [1, 2],
            ],
            ["a", "b"]
        );
        Refused.Saying("lacks 'c'", () => Table.Revise(narrow.Rows));
        Refused.Saying("has 2 counts", () => Table.Revise([CountRow.Of(2, [1, 2])]));
        Refused.Saying("Revise the table first", () => Table.Select("a", "b").Revise([Table.Rows[0]]));

        string[] observed = ["a", "b", "b"];
        CountTable records = CountTable.FromRecords(observed, _ => new Occasion(2, "x"), name => name);
        Assert.Equal("x 1: 1 2 3; x 2: 1 2 0", Shown(Table.Revise(records.Rows)));
    }

    private static string Shown(CountTable table) =>
        string.Join(
            "; ",
            table.Rows.Select(row => $"{row.Occasion.Series} {row.Occasion.Time}: {string.Join(' ', row.Counts)}")
        );
}
