using System.Globalization;

namespace Fenrir.IO.Tests;

public sealed class ResultFileTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly Posterior fit = Model.Default.Sample(
        CountTable.FromMatrix(
            new[,]
            {
                { 5, 9 },
                { 7, 4 },
                { 6, 6 },
            },
            ["a", "b"],
            [1, 2, 2]
        ),
        new SampleOptions
        {
            Draws = 20,
            Chains = 2,
            Warmup = 20,
        }
    );

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_summary_is_written_by_occasion_by_name_or_by_pair()
    {
        Summary shares = fit.Proportions().Summarize();
        Assert.Equal("series,time,category,mean,sd,q2.5,q50,q97.5,ess,rhat,covariates", Written(shares)[0]);
        Expect.Close(
            shares.Estimates().Select(cell => cell.Mean),
            Written(shares).Skip(1).Select(line => Number(line, 3)),
            1e-6
        );
        Assert.StartsWith("level.variance,", Written(fit.Parameters().Summarize())[1]);
        Assert.StartsWith("\"b,a\",-", Written(fit.Covariance().Entries.Summarize())[3]);
    }

    [Fact]
    public void Draws_are_written_by_chain_with_a_name_for_each_replicate()
    {
        Draws ratios = fit.LogRatios(Coordinates.Alr);
        ResultFile.WriteDraws(ratios, folder["draws.csv"], "eta");
        string[] lines = File.ReadAllLines(folder["draws.csv"]);
        Assert.Equal(".chain,.iteration,.draw,\"eta[1,1,a]\",\"eta[1,2,a]\",\"eta[1,2/2,a]\"", lines[0]);
        Assert.StartsWith("2,1,11,", lines[11]);
        Expect.Close(ratios.Last("a"), lines.Skip(1).Select(line => Number(line, 5)), 1e-6);
    }

    private static double Number(string line, int column) =>
        double.Parse(line.Split(',')[column], CultureInfo.InvariantCulture);

    private string[] Written(Summary summary)
    {
        ResultFile.WriteSummary(summary, folder["summary.csv"]);
        return File.ReadAllLines(folder["summary.csv"]);
    }
}
