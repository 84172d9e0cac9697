using System.IO.Hashing;
using System.Text.Json;

namespace Fenrir.IO;

/// <summary>The length and XXH3 of each file that the tool wrote in a folder.</summary>
internal sealed record FileRecord(Dictionary<string, string?> Files)
{
    private const string FilesKey = "writtenByFenrir";
    private const int BufferLength = 1 << 16;

    /// <summary>Empty where there is no record, and null where some other file has its name.</summary>
    public static FileRecord? Read(string path)
    {
        if (!HasContent(path))
        {
            return Path.Exists(path) ? null : new FileRecord([]);
        }

        try
        {
            using JsonDocument json = JsonDocument.Parse(File.ReadAllBytes(path));
            JsonElement files = json.RootElement.GetProperty(FilesKey);
            return new FileRecord(
                files.EnumerateObject().ToDictionary(file => file.Name, file => file.Value.GetString())
            );
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException)
        {
            return null;
        }
    }

    /// <summary>Null where there is no content: no file, an empty one, a folder or a pipe.</summary>
    public static string? Fingerprint(string path, bool isSavedFit)
    {
        if (!HasContent(path))
        {
            return null;
        }

        // Excel holds a file open for writing while it shows it.
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        var hash = new XxHash3();
        byte[] buffer = new byte[BufferLength];
        while (stream.ReadAtLeast(buffer, BufferLength, throwOnEndOfStream: false) is > 0 and int length)
        {
            hash.Append(buffer.AsSpan(0, length));
            if (isSavedFit)
            {
                // It may take gigabytes, and has checksums of all its content at its two ends.
                stream.Position = Math.Max(stream.Position, stream.Length - BufferLength);
            }
        }

        return FormattableString.Invariant($"{stream.Length}:{hash.GetCurrentHashAsUInt64():x16}");
    }

    public static string? Fingerprint(string folder, string name) =>
        Fingerprint(Path.Combine(folder, name), Path.GetFileName(name) == FitFile.NameInFolder);

    public string? Of(string name) => Files.GetValueOrDefault(name);

    /// <summary>The record once another's files have taken the place of all that have some names.</summary>
    public FileRecord Replacing(string[] names, FileRecord later) =>
        new(Files.ExceptBy(names, file => file.Key).Concat(later.Files).ToDictionary());

    public void Save(string path) =>
        AtomicFile.Write(path, stream => JsonWriting.WriteObject(stream, indented: true, WriteFiles));

    /// <summary>Asked before opening, since a pipe would block.</summary>
    private static bool HasContent(string path) =>
        new FileInfo(Libc.RealPath(path)) is { Exists: true, LinkTarget: null, Length: > 0 };

    private void WriteFiles(Utf8JsonWriter json) =>
        json.Object(FilesKey, () => Files.ToList().ForEach(file => json.WriteString(file.Key, file.Value)));
}
