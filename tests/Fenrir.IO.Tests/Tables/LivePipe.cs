using System.Collections.Concurrent;
using System.Text;

namespace Fenrir.IO.Tests.Tables;

/// <summary>A pipe that stays open. Each read gives what one <see cref="Send"/> gave, or waits for it.</summary>
internal sealed class LivePipe : MemoryStream
{
    private readonly BlockingCollection<byte[]> sent = [];

    public int Reads { get; private set; }

    public void Send(string text) => sent.Add(Encoding.UTF8.GetBytes(text));

    public void End() => sent.CompleteAdding();

    public override int Read(Span<byte> buffer)
    {
        Reads++;
        byte[] bytes = sent.TryTake(out byte[] next, Timeout.Infinite) ? next : [];
        bytes.CopyTo(buffer);
        return bytes.Length;
    }

    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
        new(Read(buffer.Span));

    protected override void Dispose(bool disposing)
    {
        End();
        base.Dispose(disposing);
    }
}
