using System.IO.MemoryMappedFiles;

namespace Fenrir;

/// <summary>Floats in a temporary file that goes away when this is disposed of or collected.</summary>
internal sealed unsafe class MappedFloats : IDisposable
{
    /// <summary>After 32 MB have been touched, the pages are handed back.</summary>
    private const int ResidentFloats = 1 << 23;

    private readonly MemoryMappedViewAccessor view;
    private readonly long length;
    private long touched;

    public MappedFloats(long length)
    {
        this.length = length;
        long bytes = length * sizeof(float);
        FileStream stream = CreateFile(bytes);
        using var map = MemoryMappedFile.CreateFromFile(
            stream,
            mapName: null,
            bytes,
            MemoryMappedFileAccess.ReadWrite,
            HandleInheritability.None,
            leaveOpen: false
        );
        view = map.CreateViewAccessor();
        First = (float*)view.SafeMemoryMappedViewHandle.DangerousGetHandle();
    }

    public float* First { get; }

    public static FileStream CreateFile(long bytes)
    {
        // Reserving the space turns a full disk into an exception here, instead of a fault at a later write.
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.ReadWrite,
            Options = FileOptions.DeleteOnClose,
            PreallocationSize = bytes,
        };
        if (!OperatingSystem.IsWindows())
        {
            // Everyone shares the temporary folder, and the draws tell of the counts.
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        return new FileStream(Path.Combine(Path.GetTempPath(), $"fenrir-{Path.GetRandomFileName()}"), options);
    }

    /// <summary>Puts off the unmapping until <see cref="Release"/>. Throws if that has already happened.</summary>
    public void Hold()
    {
        bool held = false;
        view.SafeMemoryMappedViewHandle.DangerousAddRef(ref held);
    }

    public void Release() => view.SafeMemoryMappedViewHandle.DangerousRelease();

    /// <summary>
    /// Counts floats that are read or written, so that the file's pages do not pile up against the process.
    /// </summary>
    public void Touch(long floats)
    {
        if (
            Interlocked.Add(ref touched, floats) > ResidentFloats
            && Interlocked.Exchange(ref touched, 0) > ResidentFloats
        )
        {
            Hold();
            PageAdvice.Drop(First, length);
            Release();
        }
    }

    /// <summary>
    /// Closing the handle alone spares the view's flush, which would write out a file that is about to go.
    /// </summary>
    public void Dispose() => view.SafeMemoryMappedViewHandle.Dispose();
}
