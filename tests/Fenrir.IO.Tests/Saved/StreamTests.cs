using System.IO.Compression;

namespace Fenrir.IO.Tests;

public sealed class StreamTests
{
    private static readonly string Path = Repository.Fixture("Saved/fit-v3.fenrir");

    [Fact]
    public void Fits_and_trackers_follow_each_other_in_a_stream_that_cannot_seek()
    {
        using Posterior fit = FitFile.Open(Path);
        Tracker tracker = fit.Track(fit.Counts.Series[0]);
        var packed = new MemoryStream();
        using (var zip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            FitFile.WriteTo(fit, zip);
            TrackerFile.WriteTo([tracker.Snapshot()], zip);
            ModelFile.WriteTo(fit.Model, zip);
        }

        using var unzip = new GZipStream(new MemoryStream(packed.ToArray()), CompressionMode.Decompress);
        using Posterior read = FitFile.ReadFrom(unzip);

        Assert.Equal(fit.Parameters().Summarize().ToString(), read.Parameters().Summarize().ToString());
        Assert.Equal<CategoryEstimate>(tracker.Current(), TrackerFile.ReadFrom(unzip).Single().Resume().Current());
        Assert.Equal($"{fit.Model}", $"{ModelFile.ReadFrom(unzip)}");
        Assert.True(unzip.CanRead);
    }

    [Fact]
    public async Task The_awaitable_forms_use_no_blocking_method_of_the_stream()
    {
        using Posterior fit = await FitFile.OpenAsync(Path);
        TrackerSnapshot end = fit.Track(fit.Counts.Series[0]).Snapshot();
        var options = new TableOptions
        {
            Covariates = fit.Counts.Rows[0].Occasion.Covariates.Names,
            MissingAsUnasked = true,
        };

        using Posterior read = await FitFile.ReadFromAsync(await Written(body => FitFile.WriteToAsync(fit, body)));
        var trackers = await TrackerFile.ReadFromAsync(await Written(body => TrackerFile.WriteToAsync([end], body)));
        Model model = await ModelFile.ReadFromAsync(await Written(body => ModelFile.WriteToAsync(fit.Model, body)));
        Stream table = await Written(body => CountFile.WriteToAsync(fit.Counts, body));

        Assert.Equal(fit.DrawCount, read.DrawCount);
        Assert.Equal(end.LastTime, trackers.Single().LastTime);
        Assert.Equal($"{fit.Model}", $"{model}");
        Assert.Equal<CountRow>(fit.Counts.Rows, (await CountFile.ReadFromAsync(table, options: options)).Rows);

        static async Task<Stream> Written(Func<Stream, Task> write)
        {
            var bytes = new MemoryStream();
            await write(new RequestBody(bytes));
            return new RequestBody(new MemoryStream(bytes.ToArray()));
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(30)]
    [InlineData(200)]
    [InlineData(-20)]
    public async Task A_stream_that_ends_too_soon_is_refused(int end)
    {
        byte[] bytes = File.ReadAllBytes(Path);
        var body = new RequestBody(new MemoryStream(bytes[..(end < 0 ? bytes.Length + end : end)]));

        InputException refusal = await Assert.ThrowsAsync<InputException>(() => FitFile.ReadFromAsync(body));

        Assert.Contains("The saved fit is truncated", refusal.Message);
    }

    [Fact]
    public void A_stream_of_the_wrong_kind_is_refused()
    {
        using FileStream fit = File.OpenRead(Path);

        Assert.Contains("not a tracker file", Assert.Throws<InputException>(() => TrackerFile.ReadFrom(fit)).Message);
        Assert.Contains(
            "not open for writing",
            Assert.Throws<InputException>(() => ModelFile.WriteTo(Model.Default, fit)).Message
        );
    }

    /// <summary>As a web server's, it has only asynchronous methods and gives a few bytes at a time.</summary>
    private sealed class RequestBody(MemoryStream bytes) : MemoryStream
    {
        public override bool CanSeek => false;

        public override int Read(byte[] buffer, int offset, int count) => throw new InvalidOperationException();

        public override void Write(byte[] buffer, int offset, int count) => throw new InvalidOperationException();

        public override void Flush() => throw new InvalidOperationException();

        public override Task FlushAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public override Task<int> ReadAsync(
            byte[] buffer,
            int offset,
            int count,
            CancellationToken cancellationToken
        ) => bytes.ReadAsync(buffer, offset, Math.Min(count, 7), cancellationToken);

        public override Task WriteAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
            bytes.WriteAsync(buffer, offset, count, cancellationToken);
    }
}
