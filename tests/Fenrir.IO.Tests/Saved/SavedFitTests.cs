using System.Buffers.Binary;
using System.Globalization;
using System.IO.Hashing;
using FsCheck;

namespace Fenrir.IO.Tests;

public sealed class SavedFitTests : IDisposable
{
    private static readonly string Fit = Repository.Fixture("Saved/fit-v1.fenrir");
    private static readonly string Trackers = Repository.Fixture("Saved/trackers-v1.tracker");
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    /// <summary>
    /// The CSV files were written by the run that saved the fit. States and Σ are redrawn from its streams, so this
    /// pins those too.
    /// </summary>
    [Theory]
    [InlineData("fit-v1")]
    [InlineData("wide-v1")]
    [InlineData("replicates-v1")]
    [InlineData("seatbelts-v3")]
    [InlineData("fit-v3")]
    [InlineData("fit-v4")]
    public void A_fit_of_each_version_opens_whole(string name)
    {
        Posterior fit = FitFile.Open(Repository.Fixture($"Saved/{name}.fenrir"));
        IEnumerable<double> Written(string table, int column) =>
            File.ReadLines(Repository.Fixture($"Saved/{name}.{table}.csv"))
                .Skip(1)
                .Select(line => double.Parse(line.Split(',')[column], CultureInfo.InvariantCulture));
        Summary covariance = fit.Covariance().Entries.Summarize();
        Expect.Close(
            Written("parameters", 1),
            fit.Parameters().Summarize().Estimates().Select(cell => cell.Mean),
            1e-5
        );
        Expect.Close(
            Written("composition", 3),
            fit.Proportions().Summarize().Estimates().Select(cell => cell.Mean),
            1e-5
        );
        Expect.Close(
            Written("covariance", 2).Take(covariance.RowCount),
            covariance.Estimates().Take(covariance.RowCount).Select(cell => cell.Mean),
            1e-5
        );
    }

    /// <summary>Its states are drawn in the lanes of the processor at hand, so their digits may differ.</summary>
    [Fact]
    public void So_does_a_fit_of_the_factor_model()
    {
        using Posterior fit = FitFile.Open(Repository.Fixture("Saved/factors-v4.fenrir"));
        double[] Written(string table, int column) =>
            [
                .. File.ReadLines(Repository.Fixture($"Saved/factors-v4.{table}.csv"))
                    .Skip(1)
                    .Select(line => double.Parse(line.Split(',')[column], CultureInfo.InvariantCulture)),
            ];
        Estimate[] shares = [.. fit.Proportions().Summarize().Estimates()];
        Model model = ModelFile.Read(Repository.Fixture("Saved/factors-v4.json"));

        Assert.Equal(fit.Model.ToString(), Preparation.ForFit(model, fit.Counts).Space.Model.ToString());
        Expect.Close(
            Written("parameters", 1),
            fit.Parameters().Summarize().Estimates().Select(cell => cell.Mean),
            1e-5
        );
        Expect.Close(Written("residuals", 3), fit.Residuals().Select(sample => sample.Noise), 1e-5);
        Assert.Equal(shares.Length, Written("composition", 3).Length);

        // Two means of 64 draws differ by at most 0.18 sd in the root mean square.
        Assert.All(shares.Zip(Written("composition", 3)), pair =>
            Assert.InRange((pair.First.Mean - pair.Second) / pair.First.Sd, -0.7, 0.7)
        );
    }

    /// <summary>Version 1 kept η in the table's order of replicates, which here is not a new fit's.</summary>
    [Fact]
    public void A_version_1_fit_with_replicates_is_the_same_when_saved_again()
    {
        using Posterior first = FitFile.Open(Repository.Fixture("Saved/replicates-v1.fenrir"));
        FitFile.Save(first, folder["again.fenrir"]);
        using Posterior again = FitFile.Open(folder["again.fenrir"]);
        Assert.Equal([90, 10, 80, 95, 50, 20, 60], again.Counts.Rows.Select(row => row.Counts[0]));
        Assert.Equal(AllRows(first.LogRatios()), AllRows(again.LogRatios()));
        Assert.Equal(AllRows(first.Proportions()), AllRows(again.Proportions()));

        static IEnumerable<double[,]> AllRows(Draws draws) => Enumerable.Range(0, draws.RowCount).Select(draws.Row);
    }

    [Fact]
    public void A_fit_that_passed_the_weaker_rule_of_format_3_is_judged_again()
    {
        using Posterior saved = FitFile.Open(Repository.Fixture("Saved/seatbelts-v3.fenrir"));
        Assert.Null(saved.Fit.KnownConvergence);
        Assert.DoesNotContain(saved.Diagnose().Messages, message => message.Code == "faulty-sampler");
    }

    [Fact]
    public void An_exact_fit_of_the_first_release_is_never_converged_even_when_saved_again()
    {
        using Posterior first = FitFile.Open(Fit);
        string path = folder["again.fenrir"];
        FitFile.Save(first, path);
        using Posterior again = FitFile.Open(path);

        Assert.All([first.Diagnose(), again.Diagnose()], found =>
        {
            Assert.Equal(FitOutcome.Unconverged, found.Outcome);
            Assert.Contains(found.Messages, message => message.Code == "faulty-sampler");
        });
    }

    [Fact]
    public void Diagnostics_are_read_from_a_saved_fit_and_equal_those_measured_anew()
    {
        using Posterior saved = FitFile.Open(Repository.Fixture("Saved/fit-v4.fenrir"));
        Assert.NotNull(saved.Fit.KnownConvergence);
        FitDiagnostics read = saved.Diagnose();
        FitDiagnostics measured = new Posterior(saved.Fit with { KnownConvergence = null }).Diagnose();
        Assert.Equal(measured.ToString(), read.ToString());
        Assert.NotEmpty(read.Unresolved);
        Assert.Equal(
            measured.Unresolved.Select(stretch => $"{stretch}"),
            read.Unresolved.Select(stretch => $"{stretch}")
        );
    }

    [Fact]
    public void Work_on_saved_fits_can_be_stopped()
    {
        var stopped = new CancellationToken(canceled: true);
        Assert.ThrowsAny<OperationCanceledException>(() => FitFile.Open(Fit, null, stopped));
        Assert.ThrowsAny<OperationCanceledException>(() => FitFile.Merge([Fit], null, stopped));

        using Posterior fit = FitFile.Merge([Fit]);
        Assert.ThrowsAny<OperationCanceledException>(() => fit.TrackMany(stopped));
        Assert.Equal(fit.Occasions[^1].Time, fit.TrackMany().LastTime(fit.Counts.Series[0]));
    }

    [Fact]
    public void Version_1_trackers_go_on_as_their_fit_would()
    {
        Covariates covariates = Covariates.None.With("law", 1).With("petrol_price", 0.11);
        Tracker fresh = FitFile.Open(Fit).Track();
        Tracker resumed = TrackerFile.Load(Trackers).Single().Resume();
        fresh.Update("1985-01", [1300, 560, 380], covariates);
        Expect.Close(
            fresh.Update("1985-02", [1200, 500, 330], covariates).LogProbability,
            resumed.Update("1985-02", [1200, 500, 330], covariates).LogProbability,
            // The file has the means of the parameters, where a new tracker weighs them by the size of Σ.
            0.01
        );
    }

    [SeededProperty(MaxTest = 12)]
    public void Save_then_load_is_the_identity(DoNotSize<uint> seed)
    {
        var random = new Random((int)seed.Item);
        string[] names = ["=1+1", "a,\"b\"", "</script><b>", "ö\n\\"];
        TimePoint Time(int row) =>
            (seed.Item % 3) switch
            {
                0 => row * 0.1,
                1 => new DateTime(2024, 1, 31).AddDays(row),
                _ => new DateTime(2024, 1, 1, 0, 0, 0, DateTimeKind.Utc).AddSeconds(row * 0.25),
            };
        var counts = CountTable.FromRows(
            names,
            Enumerable
                .Range(0, 12)
                .Select(row =>
                    CountRow.Of(
                        Time(row / 2),
                        names.Select(_ => row == 3 ? 0 : random.NextInt64(1L << random.Next(1, 36))),
                        names[row % 3],
                        Covariates.None.With("diet", names[row % 2])
                    )
                )
        );
        Model model = Model
            .Of(Component.Level(random.Next(2) == 0 ? 0.3 : null), Component.Regression("diet"))
            .WithCovariancePrior(CovariancePrior.Identity(2));
        Posterior fit =
            random.Next(2) == 0
                ? model.Sample(
                    counts,
                    new SampleOptions
                    {
                        Draws = 32,
                        Warmup = 20,
                        Seed = random.NextInt64(),
                    }
                )
                : model.Bootstrap(counts, new BootstrapOptions { Draws = 32, Warmup = 10 });
        FitFile.Save(fit, folder["fit.fenrir"]);
        Posterior loaded = FitFile.Open(folder.Root);
        Assert.Equal(fit.ToString(), loaded.ToString());
        Assert.Equal(
            fit.Counts.Rows.Select(row => $"{row} {row.Occasion.Covariates}"),
            loaded.Counts.Rows.Select(row => $"{row} {row.Occasion.Covariates}")
        );
        Assert.Equal(fit.Signal().Row(4), loaded.Signal().Row(4));

        Tracker[] trackers = [fit.Track(names[0]), fit.Track(names[1]), fit.FittedModel().Track(names)];
        TrackerFile.Save(trackers.Select(tracker => tracker.Snapshot()), folder["state"]);
        CountRow next = CountRow.Of(Time(9), [5, 6, 7, 8], null, Covariates.None.With("diet", names[1]));
        Assert.Equal(
            trackers.Select(tracker => tracker.Observe(next).Next[0].Upper),
            TrackerFile.Load(folder["state"]).Select(snapshot => snapshot.Resume().Observe(next).Next[0].Upper)
        );
    }

    [Fact]
    public void A_truncated_newer_or_foreign_file_is_refused_by_name()
    {
        byte[] bytes = File.ReadAllBytes(Fit);
        Assert.Contains("is truncated", Refusal(bytes[..^1]));
        Assert.Contains("is truncated", Refusal([]));
        Assert.Contains("format version 5, newer", Refusal([.. bytes[..8], 5, .. bytes[9..]]));
        Assert.Contains("is damaged", Refusal([.. bytes[..8], 2, .. bytes[9..]]));
        FitFile.Save(FitFile.Open(Fit), folder["newest"]);
        byte[] newest = File.ReadAllBytes(folder["newest"]);
        Assert.All<byte>([1, 3], version =>
            Assert.Contains("is damaged", Refusal([.. newest[..8], version, .. newest[9..]]))
        );
        Assert.Contains("is not a saved fit", Refusal(File.ReadAllBytes(Trackers)));

        string Refusal(byte[] content)
        {
            File.WriteAllBytes(folder["fit.fenrir"], content);
            string message = Assert.Throws<InputException>(() => FitFile.Open(folder.Root)).Message;
            Assert.StartsWith(folder["fit.fenrir"], message);
            return message;
        }
    }

    [SeededProperty(MaxTest = 600)]
    public void Any_damage_is_refused(DoNotSize<uint> seed, bool fit)
    {
        File.WriteAllBytes(
            folder["file"],
            ByteDamage.Apply(File.ReadAllBytes(fit ? Fit : Trackers), new Random((int)seed.Item))
        );
        Assert.Throws<InputException>(() => Open(fit));
    }

    [SeededProperty(MaxTest = 1500)]
    public void A_wrong_header_with_a_right_checksum_gives_a_result_or_our_own_error(
        DoNotSize<uint> seed,
        bool fit,
        bool later
    )
    {
        byte[] bytes = File.ReadAllBytes(
            later ? Repository.Fixture(fit ? "Saved/seatbelts-v3.fenrir" : "Saved/adapted-v3.tracker")
            : fit ? Fit
            : Trackers
        );
        int end = 40 + (int)BinaryPrimitives.ReadInt64LittleEndian(bytes.AsSpan(16));
        byte[] header = ByteDamage.Apply(bytes[40..end], new Random((int)seed.Item));
        File.WriteAllBytes(
            folder["file"],
            [
                .. bytes[..16],
                .. BitConverter.GetBytes((long)header.Length),
                .. bytes[24..32],
                .. BitConverter.GetBytes(XxHash3.HashToUInt64(header)),
                .. header,
                .. bytes[end..],
            ]
        );
        Exception? error = Record.Exception(() => Open(fit));
        Assert.True(error is null or InputException, error?.ToString());
    }

    [SeededProperty(MaxTest = 3000)]
    public void Numbers_are_written_to_seven_digits(DoNotSize<uint> seed)
    {
        var random = new Random((int)seed.Item);
        double value =
            (
                random.Next(3) switch
                {
                    0 => 1,
                    1 => 0.99999999,
                    _ => random.NextDouble(),
                }
            )
            * Math.Pow(10, random.Next(-9, 9))
            * (random.Next(2) - 0.5)
            * 2;
        byte[] text = new byte[32];
        Assert.InRange(
            double.Parse(text.AsSpan(0, CsvWriter.Format(value, text)), CultureInfo.InvariantCulture) / value,
            1 - 5.1e-7,
            1 + 5.1e-7
        );
    }

    private object Open(bool fit) => fit ? FitFile.Open(folder["file"]) : TrackerFile.Load(folder["file"]);
}
