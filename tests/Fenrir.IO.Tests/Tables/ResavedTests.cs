using System.Text;
using ParquetSharp.RowOriented;
using PureHDF;

namespace Fenrir.IO.Tests.Tables;

/// <summary>The files of other programs, as a spreadsheet or a script saves them again.</summary>
public sealed class ResavedTests : TableTest
{
    private static readonly TableOptions BySheet = new() { Time = "day", Samples = Case("sheet.csv") };

    [Fact]
    public void A_mothur_summary_nests_whatever_the_order_of_its_columns()
    {
        string moved = Rewritten(Case("mothur.tax.summary"), cells => [.. cells[2..], cells[1], cells[0]]);
        Assert.Equal(
            Csv(CountFile.Read(Case("mothur.tax.summary"), options: BySheet)),
            Csv(CountFile.Read(moved, options: BySheet))
        );
    }

    [Theory]
    [InlineData("b\ta\tnumOtus\tGroup\tlabel\n4\t3\t2\tS1\t0.03\n6\t5\t2\tS2\t0.03\n")]
    [InlineData("Group\tb\tlabel\ta\tnumOtus\nS1\t4\t0.03\t3\t2\nS2\t6\t0.03\t5\t2\n")]
    public void A_mothur_shared_file_is_read_whatever_the_order_of_its_columns(string text) =>
        Assert.Equal("series,time,b,a\n1,0,4,3\n1,7,6,5\n", Csv(Read(text, options: BySheet)));

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_directives_of_QIIME_hold_when_they_are_quoted_or_moved(bool areQuoted)
    {
        string Read(string sheet) =>
            Csv(
                CountFile.Read(Case("q2-counts.tsv"), "day", "subject", new() { Samples = sheet, Covariates = ["ph"] })
            );
        string sheet = Case("q2-insdc-time.tsv");
        Assert.Equal(
            Read(sheet),
            Read(Rewritten(sheet, cells => areQuoted ? cells.Select(cell => $"\"{cell}\"") : cells.Reverse()))
        );
    }

    [Fact]
    public void The_ids_of_a_taxonomy_may_be_last_and_have_no_name()
    {
        TableOptions options = BySheet with { Rank = "genus", Taxonomy = Save("Genus,\nA,v1\nA,v2\nB,v3\n") };
        CountTable table = CountFile.Read(Save(",v1,v2,v3\nS1,10,20,5\nS2,11,21,6\n"), options: options);
        Assert.Equal("series,time,g__A,g__B\n1,0,30,5\n1,7,32,6\n", Csv(table));
    }

    [Fact]
    public void Taxa_that_differ_only_in_case_are_told_of_after_pooling()
    {
        TableOptions options = BySheet with { Rank = "genus", Taxonomy = Save(",Genus\nv1,Dorea\nv2,DOREA\nv3,B\n") };
        AssertNote(CountFile.Read(Save(",v1,v2,v3\nS1,10,20,5\nS2,11,21,6\n"), options: options), "warning", "DOREA");
    }

    [Fact]
    public void The_error_of_a_formula_is_a_missing_value_and_no_label()
    {
        CountTable table = Read("t,ph,a,b\n1,7,3,4\n2,#DIV/0!,5,6\n", "t", options: new() { Covariates = ["ph"] });
        Assert.Equal("series,time,ph,a,b\n1,1,7,3,4\n1,2,,5,6\n", Csv(table));
    }

    [Fact]
    public void A_footnote_may_be_in_any_language() =>
        AssertNote(Read("t;a;b\n1;3;4\n2;5;6\nQuelle: Forsa;;\nStand Mai;;\n", "t"), "2 lines of footnotes");

    [Theory]
    [InlineData("city.")]
    [InlineData("ｃｉｔｙ")]
    [InlineData("Ｃity．")]
    public void A_stray_full_stop_or_full_width_letters_do_not_make_a_second_series(string name) =>
        AssertSuspected(
            Save($"s,t,a,b\ncity,1,3,4\n{name},2,5,6\n"),
            new() { Time = "t", Series = ["s"] },
            "lookalike-names"
        );

    [Fact]
    public void Spaces_around_the_ids_and_labels_of_HDF5_are_dropped()
    {
        var file = new H5File
        {
            ["observation"] = new H5Group
            {
                ["ids"] = (string[])["a ", " b"],
                ["matrix"] = new H5Group
                {
                    ["indptr"] = (int[])[0, 2, 4],
                    ["indices"] = (int[])[0, 1, 0, 1],
                    ["data"] = (double[])[3, 5, 4, 6],
                },
            },
            ["sample"] = new H5Group
            {
                ["ids"] = (string[])["S1", "S2"],
                ["metadata"] = new H5Group { ["site"] = (string[])[" city ", "city"], ["day"] = (int[])[0, 7] },
            },
        };
        string path = Save("");
        file.Write(path);
        Assert.Equal("series,time,a,b\ncity,0,3,4\ncity,7,5,6\n", Csv(CountFile.Read(path, "day", "site")));
    }

    [Fact]
    public void Spaces_around_the_column_names_of_Parquet_are_dropped()
    {
        string path = Save("");
        using (var writer = ParquetFile.CreateRowWriter<(int, int, int)>(path, ["t", " a", "b "]))
        {
            writer.WriteRows([(1, 3, 4), (2, 5, 6)]);
            writer.Close();
        }

        Assert.Equal("series,time,a,b\n1,1,3,4\n1,2,5,6\n", Csv(CountFile.Read(path, "t")));
        AssertRefused(() => CountFile.Read(path, "week"), $"{Path.GetFileName(path)}: There is no column 'week'");
    }

    [Fact]
    public void A_fit_whose_names_have_spaces_around_them_takes_rows_without()
    {
        (_, SourceColumns columns) = TableReader.Read(Save("t,a,b\n1,3,4\n2,5,6\n"), new(new() { Time = "t" }));
        var fit = new FittedTable([" a", "b "], ["1"], TimeKind.Number, [], columns);
        using var rows = new MemoryStream(Encoding.UTF8.GetBytes("t,b,a\n3,8,7\n"));
        Assert.Equal([7, 8], Assert.Single(new RowStream(rows, fit).Read()).Row.Counts.ToArray());
    }

    private string Rewritten(string path, Func<string[], IEnumerable<string>> change) =>
        Save(string.Join('\n', File.ReadLines(path).Select(line => string.Join('\t', change(line.Split('\t'))))));
}
