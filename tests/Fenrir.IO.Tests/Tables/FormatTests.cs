using System.Text;

namespace Fenrir.IO.Tests.Tables;

public sealed class FormatTests : TableTest
{
    private const string Packed = "series,time,A,B,C\n1,1,46,234,67\n1,2,112,68,84\n1,3,265,207,2\n1,4,285,80,78\n";

    public static TheoryData<string> Archives => ["t.csv.xz", "t.csv.zst", "t.csv.bz2"];

    [Theory]
    [MemberData(nameof(Archives))]
    public void Archives_are_unpacked(string file) => Assert.Equal(Packed, Csv(CountFile.Read(Case(file), "day")));

    [Theory]
    [InlineData("t.csv.zst")]
    [InlineData("t.csv.bz2")]
    public void Archives_joined_end_to_end_are_read_whole(string file)
    {
        byte[] packed = File.ReadAllBytes(Case(file));
        Assert.Equal([.. Unpack(packed), .. Unpack(packed)], Unpack([.. packed, .. packed]));
    }

    [Fact]
    public void So_is_gzip_while_xz_is_refused_rather_than_read_in_part()
    {
        Assert.Equal("abc"u8.ToArray(), Unpack([.. Gzip("a"u8.ToArray()), .. Gzip("bc"u8.ToArray())]));
        byte[] xz = File.ReadAllBytes(Case("t.csv.xz"));
        AssertRefused(() => Unpack([.. xz, .. xz]), "several streams", "Unpack it first");
    }

    [Theory]
    [MemberData(nameof(Archives))]
    public void Archives_cut_short_are_refused(string file)
    {
        byte[] packed = File.ReadAllBytes(Case(file));
        Assert.All(Enumerable.Range(6, packed.Length - 6), length =>
            AssertRefused(() => Unpack(packed[..length]), "[bad-file]")
        );
    }

    [Theory]
    [MemberData(nameof(Archives))]
    public void A_changed_byte_of_an_archive_changes_no_count(string file)
    {
        byte[] packed = File.ReadAllBytes(Case(file));
        Assert.All(Enumerable.Range(0, packed.Length), at =>
        {
            byte[] changed = [.. packed];
            changed[at] ^= 1;
            Exception error = Record.Exception(() => Assert.Equal(Packed, Csv(CountFile.Read(Save(changed), "day"))));
            Assert.True(error is null or InputException, error?.ToString());
        });
    }

    [Fact]
    public void Zstd_past_the_limit_is_refused()
    {
        // A frame with a window of 128 KiB, and blocks that each repeat one byte that many times.
        byte[] block = [0x02, 0x00, 0x10, (byte)'0'];
        byte[] frame =
        [
            0x28,
            0xB5,
            0x2F,
            0xFD,
            0x00,
            0x38,
            .. Enumerable.Repeat(block, 8200).SelectMany(bytes => bytes),
        ];
        AssertRefused(() => CountFile.Read(Save(frame)), "1 GiB");
    }

    [Fact]
    public void A_zip_of_one_file_is_that_file()
    {
        byte[] text = Encoding.UTF8.GetBytes(Ponds);
        Assert.Equal(
            Ponds,
            Csv(CountFile.Read(Save(Zip([("d/", []), ("d/a.csv", text), ("__MACOSX/d/._a.csv", [0])]))))
        );
        AssertRefused(() => CountFile.Read(Save(Zip([("a.csv.gz", Gzip(text))]))), "within an archive");
        AssertRefused(
            () => CountFile.Read(Save(Zip([("a.csv", text), ("b.csv", text)]))),
            "'a.csv', 'b.csv'",
            "Unpack"
        );
    }

    /// <summary>
    /// The Parquet fixtures were written by Apache Arrow's C++ library, and not by the one that reads them.
    /// </summary>
    [Fact]
    public void Parquet_gives_the_same_table()
    {
        CountTable table = CountFile.Read(Fixture("counts.parquet"), "date", "site");
        Assert.Equal(Ponds, Csv(table));
        AssertNote(table, "lists", "'tags'");
        AssertRefused(
            () => CountFile.Read(Save(File.ReadAllBytes(Fixture("counts.parquet"))[..^9])),
            "cannot be read as Parquet"
        );
    }

    [Theory]
    [InlineData("local", "2024-01-05T12:00:00")]
    [InlineData("utc", "2024-01-05T12:00:00Z")]
    public void Parquet_keeps_zones_and_nulls(string time, string expected)
    {
        CountTable table = CountFile.Read(
            Fixture("times.parquet"),
            time,
            options: new() { Category = "clade", Count = "n" }
        );
        Assert.Equal($"series,time,a,b\n1,{expected},1,3\n", Csv(table));
        AssertNote(table, "Left out 1 row", "row 2");
    }

    [SkippableFact]
    public void The_forecast_hubs_table_is_read()
    {
        var options = new TableOptions { Category = "clade", Count = "oracle_value" };
        CountTable table = CountFile.Read(
            Repository.Shared("data/formats/hub-oracle.parquet"),
            "target_date",
            "location",
            options
        );
        Assert.Equal((2184, 6, 9818L), (table.Rows.Length, table.Categories.Length, table.Rows.Sum(row => row.Total)));
    }

    [Theory]
    [InlineData("X\n\0\0\0\u0003\0\u0004", "readRDS")]
    [InlineData("RDX3\nX\n\0\0\0\u0003", "load(")]
    [InlineData("ARROW1\0\0", ".xlsx, Parquet")]
    [InlineData("SQLite format 3\0", ".xlsx, Parquet")]
    [InlineData("{\"data\": [[1, 2]]}", "BIOM")]
    public void Other_formats_are_named(string start, string part)
    {
        byte[] bytes = Encoding.Latin1.GetBytes(start);
        Assert.All([bytes, Gzip(bytes)], file => AssertNamed(Save(file), part));
    }

    [Fact]
    public void AnnData_is_named() => AssertNamed(Fixture("cells.h5ad"), "read_h5ad");

    [Fact]
    public void A_wide_table_past_the_limit_is_refused_before_it_is_split()
    {
        const int Width = 9_999;
        string row = string.Concat(Enumerable.Repeat(",1", Width)) + "\n";
        string path = Folder["wide.csv"];
        using (StreamWriter file = File.CreateText(path))
        {
            file.Write("t" + string.Concat(Enumerable.Range(0, Width).Select(column => $",c{column}")) + "\n");
            for (int time = 0; time < 6_000; time++)
            {
                file.Write(time + row);
            }
        }

        long before = GC.GetAllocatedBytesForCurrentThread();
        AssertRefused(() => CountFile.Read(path, "t"), "6,000 samples of 9,999 categories", "--top");
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 0.25 * new FileInfo(path).Length);
    }

    private static byte[] Unpack(byte[] packed) => Content.Of("packed", new MemoryStream(packed)).Bytes();

    private static void AssertNamed(string path, string part)
    {
        string message = Assert.Throws<InputException>(() => CountFile.Read(path)).Message;
        Assert.Contains(part, message);
        Assert.DoesNotContain("damaged", message);
    }
}
