namespace Fenrir.Cli.Tests;

public class RefitTests : ToolFixture
{
    private const string Brief = "--time t --draws 64 --warmup 60 --no-report";
    private const string Resumed = "3 chains started from the earlier fit.";

    private static readonly string Smooth = OneWord(Repository.Fixture("smooth.csv"));

    [Fact]
    public void A_refit_takes_up_the_earlier_model_and_may_replace_its_folder()
    {
        Folder.Write("early.csv", string.Join('\n', File.ReadLines(Repository.Fixture("smooth.csv")).SkipLast(2)));
        Folder.Write("model.json", """{"components":[{"kind":"level"},{"kind":"drift"}]}""");
        Assert.DoesNotContain(Resumed, Succeed($"fit ~/early.csv {Brief} --model ~/model.json --out ~/fit"));

        Assert.Contains(Resumed, Succeed($"fit {Smooth} {Brief} --from ~/fit --out ~/fit"));
        Assert.StartsWith("1,30,", Lines("fit/growth.csv")[^1]);
        Assert.Equal(19, RunRecord("fit").GetProperty("chains")[0].GetProperty("resumedWarmup").GetInt32());
    }

    [Fact]
    public void Under_another_model_it_is_the_fit_from_scratch()
    {
        Succeed($"fit {Smooth} {Brief} --out ~/earlier");
        Succeed($"fit {Smooth} {Brief} --covariance full --out ~/cold");
        Succeed($"fit {Smooth} {Brief} --covariance full --from ~/earlier --out ~/refit");

        Assert.Equal(Lines("cold/composition.csv"), Lines("refit/composition.csv"));
    }

    [Theory]
    [InlineData("0.1.0/fit")]
    [InlineData("0.2.0/fit")]
    public void A_fit_of_an_earlier_release_can_be_refitted(string old)
    {
        using Posterior earlier = IO.FitFile.Open(Path.Combine(Repository.Fixture("Released"), old));
        using Posterior refit = earlier.Refit(earlier.Counts, new() { Draws = 32, Warmup = 20 });

        Assert.Equal(earlier.Model.ToString(), refit.Model.ToString());
        Assert.Contains(Resumed, refit.ToString());
    }
}
