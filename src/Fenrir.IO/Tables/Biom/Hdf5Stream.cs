using System.Runtime.CompilerServices;

namespace Fenrir.IO;

/// <summary>
/// The bytes of an HDF5 file, served so that a reader led astray by damage fails rather than loops or overflows its
/// stack.
/// </summary>
internal sealed class Hdf5Stream(byte[] bytes) : Stream
{
    /// <summary>A sound file is read a few times over at most. A cycle of addresses is read without end.</summary>
    private const long MostPasses = 32;

    /// <summary>A small file's headers are read more often than that.</summary>
    private const long SpareBytes = 1 << 20;

    // PureHDF's reads show by their length what it is looking at.
    private const int SignatureLength = 4;
    private const int MessageTypeLength = 2;

    private long budget = SpareBytes + (MostPasses * bytes.Length);

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => bytes.Length;

    public override long Position { get; set; }

    public override int Read(Span<byte> buffer)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        bool inside = Position >= 0 && Position <= bytes.Length - buffer.Length;
        if (!inside || (buffer.Length == SignatureLength && !Hdf5Sizes.Fit(bytes, (int)Position)))
        {
            throw new InvalidDataException("It points past its own end.");
        }

        // Even a read of nothing costs something.
        budget -= buffer.Length + 1;
        if (budget < 0)
        {
            throw new InvalidDataException("Its addresses run in a circle.");
        }

        bytes.AsSpan((int)Position, buffer.Length).CopyTo(buffer);
        if (buffer.Length == MessageTypeLength && Hdf5Sizes.StartsAttribute(bytes.AsSpan((int)Position)))
        {
            // No attribute is needed, and PureHDF allocates whatever one declares. Type 0 is a message to skip.
            buffer.Clear();
        }

        Position += buffer.Length;
        return buffer.Length;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override long Seek(long offset, SeekOrigin origin)
    {
        long start = origin switch
        {
            SeekOrigin.Begin => 0,
            SeekOrigin.Current => Position,
            _ => Length,
        };
        Position = start + offset;
        return Position;
    }

    public override void Flush() { }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
