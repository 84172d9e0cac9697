using System.Text.Json;
using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>The fingerprints of the files that the tool wrote in a folder, and a null for each it did not.</summary>
internal sealed class FileRecord
{
    private const string FilesKey = "writtenByFenrir";

    private readonly OrderedDictionary<string, string?> fingerprints = [];

    private FileRecord(IEnumerable<KeyValuePair<string, string?>> entries)
    {
        foreach ((string name, string? fingerprint) in entries)
        {
            fingerprints[name] = fingerprint;
        }
    }

    public static FileRecord Empty { get; } = new([]);

    public IEnumerable<string> Names => fingerprints.Keys;

    public static FileRecord Of(string folder, IEnumerable<string> names) =>
        new(names.Select(name => KeyValuePair.Create(name, Fingerprint.Of(Path.Combine(folder, name)))));

    public static FileRecord OfAbsent(IEnumerable<string> names) =>
        new(names.Select(name => KeyValuePair.Create(name, default(string))));

    /// <summary>Null if the file is not a record.</summary>
    public static FileRecord? Read(string path)
    {
        using FileStream? stream = Fingerprint.OpenContent(path);
        if (stream is null)
        {
            return null;
        }

        try
        {
            using JsonDocument json = JsonDocument.Parse(stream);
            JsonElement files = json.RootElement.GetProperty(FilesKey);
            return new(files.EnumerateObject().Select(file => KeyValuePair.Create(file.Name, file.Value.GetString())));
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException)
        {
            return null;
        }
    }

    /// <summary>Whether the record says anything of a name, if only that there is no such file.</summary>
    public bool Covers(string name) => fingerprints.ContainsKey(name);

    public bool HasFingerprint(string name) => fingerprints.GetValueOrDefault(name) is not null;

    /// <summary>Whether a file of the folder is as it was written.</summary>
    public bool Matches(string folder, string name) =>
        HasFingerprint(name) && fingerprints[name] == Fingerprint.Of(Path.Combine(folder, name));

    public FileRecord With(FileRecord later) => new(fingerprints.Concat(later.fingerprints));

    public void WriteTo(Stream stream) =>
        JsonWriting.WriteObject(stream, indented: true, json => json.Object(FilesKey, () => WriteEntries(json)));

    private void WriteEntries(Utf8JsonWriter json)
    {
        foreach ((string name, string? fingerprint) in fingerprints)
        {
            json.WriteString(name, fingerprint);
        }
    }
}
