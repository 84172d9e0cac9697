namespace Fenrir.IO.Tests.Tables;

public sealed class SourceColumnsTests : TableTest
{
    [Fact]
    public void A_saved_fit_keeps_how_its_table_was_read()
    {
        var columns = new SourceColumns("YEAR+WEEK", ["site"], ["batch"], true, "dmy", "comma")
        {
            Encoding = "windows-1251",
            TimeAs = "epiweek",
            Category = "clade",
            Count = "share",
            Total = "n",
            Rank = "genus",
            Where = ["lab=x"],
            SamplesIn = "rows",
            Label = "0.03",
            MissingAsZero = true,
        };
        using Posterior fit = FitFile.Open(Repository.Fixture("Saved/seatbelts-v3.fenrir"));
        using (FileStream file = File.Create(Folder["fit"]))
        {
            FitFile.Write(file, fit, columns, default);
        }

        using SavedFit saved = FitFile.Read(Folder["fit"], new LoadOptions(), default);
        Assert.Equivalent(columns, saved.Columns, strict: true);
    }
}
