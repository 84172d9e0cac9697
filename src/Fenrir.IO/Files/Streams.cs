namespace Fenrir.IO;

/// <summary>Streams that callers give in place of paths.</summary>
internal static class Streams
{
    /// <summary>What messages call one.</summary>
    public const string Name = "stream";

    public static Stream ToRead(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return stream.CanRead ? stream : throw new InputException("The stream is closed, or is not open for reading.");
    }

    public static Stream ToWrite(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return stream.CanWrite ? stream : throw new InputException("The stream is closed, or is not open for writing.");
    }

    /// <summary>
    /// Reads on a thread of its own, by the stream's asynchronous methods, since some allow no others.
    /// </summary>
    public static Task<T> ReadAsync<T>(Stream stream, Func<Stream, T> read, CancellationToken cancellation)
    {
        var awaited = new AwaitedStream(ToRead(stream), cancellation);
        return LongCall.RunAsync(_ => read(awaited), cancellation);
    }

    /// <summary>The same for writing.</summary>
    public static Task WriteAsync(Stream stream, Action<Stream> write, CancellationToken cancellation)
    {
        var awaited = new BufferedStream(new AwaitedStream(ToWrite(stream), cancellation), 1 << 16);
        return LongCall.RunAsync(
            _ =>
            {
                write(awaited);
                awaited.Flush();
            },
            cancellation
        );
    }

    /// <summary>
    /// Waits for the asynchronous methods of another stream. It reads no further than it is asked to.
    /// </summary>
    private sealed class AwaitedStream(Stream inner, CancellationToken cancellation) : Stream
    {
        public override bool CanRead => inner.CanRead;

        public override bool CanWrite => inner.CanWrite;

        public override bool CanSeek => false;

        public override long Length => throw new NotSupportedException();

        public override long Position
        {
            get => throw new NotSupportedException();
            set => throw new NotSupportedException();
        }

        public override int Read(byte[] buffer, int offset, int count) =>
            inner.ReadAsync(buffer, offset, count, cancellation).GetAwaiter().GetResult();

        public override void Write(byte[] buffer, int offset, int count) =>
            inner.WriteAsync(buffer, offset, count, cancellation).GetAwaiter().GetResult();

        public override void Flush() => inner.FlushAsync(cancellation).GetAwaiter().GetResult();

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();
    }
}
