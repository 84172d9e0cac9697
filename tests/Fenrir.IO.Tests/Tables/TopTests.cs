namespace Fenrir.IO.Tests.Tables;

public sealed class TopTests : TableTest
{
    private const int Places = 40;

    private static readonly int[] Absent = [0, 0, 0, 0, 0, 0];

    [Theory]
    [InlineData(0, 0, 0, 10, 60, 300)]
    [InlineData(0, 0, 900, 2000, 2000, 2000)]
    public void A_category_that_takes_over_in_one_series_of_many_is_kept(params int[] course)
    {
        string path = SaveRising(course, Absent, Absent);
        Assert.Equal(["a", "b", "x", "other"], Top(path, 4));
        Assert.Equal(["a", "b", "x", "other"], Top(path, 0, table => table.Top(4)));
    }

    [Fact]
    public void One_that_is_steady_or_falls_there_is_pooled() =>
        Assert.Equal(
            ["a", "b", "c", "other"],
            Top(SaveRising([200, 190, 210, 200, 190, 205], [900, 700, 500, 400, 300, 200], Absent), 4)
        );

    [Fact]
    public void More_are_kept_than_were_asked_for_if_so_many_are_taking_over()
    {
        int[] course = [0, 0, 0, 10, 60, 300];
        string path = SaveRising(course, course, course);
        Assert.Equal(["a", "x", "y", "z", "other"], Top(path, 3));
        AssertNote(CountFile.Read(path, "t", "place", new() { Top = 3 }), "Kept 4 categories", "taking over");
    }

    private static string[] Top(string path, int top, Func<CountTable, CountTable> then = null)
    {
        CountTable table = CountFile.Read(path, "t", "place", new() { Top = top });
        return [.. (then?.Invoke(table) ?? table).Categories];
    }

    /// <summary>Each of x, y and z is seen in only one place.</summary>
    private string SaveRising(params int[][] courses)
    {
        IEnumerable<string> rows =
            from place in Enumerable.Range(0, Places)
            from t in Enumerable.Range(0, Absent.Length)
            let own = courses.Select((course, home) => place == home ? course[t] : 0)
            select $"p{place},{t},{500 + (t * 7 % 5)},300,{100 + (place % 3)},{string.Join(',', own)}\n";
        return Save("place,t,a,b,c,x,y,z\n" + string.Concat(rows));
    }
}
