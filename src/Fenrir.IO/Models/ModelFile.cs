using System.Text.Json;

namespace Fenrir.IO;

/// <summary>Models as JSON. Every key is optional, and an unknown one is refused.</summary>
public static partial class ModelFile
{
    private const long MostBytes = 256 << 20;

    /// <summary>Reads a model file.</summary>
    public static Model Read(string path)
    {
        using FileStream stream = InputFile.Open(path, "model file");
        return Read(stream, path);
    }

    /// <summary>Reads a model from the rest of a stream, which need not seek and is left open.</summary>
    public static Model ReadFrom(Stream stream) => Read(Streams.ToRead(stream), Streams.Name);

    /// <summary>Writes a model file to a stream, which is left open.</summary>
    public static void WriteTo(Model model, Stream stream)
    {
        ArgumentNullException.ThrowIfNull(model);
        JsonWriting.WriteObject(Streams.ToWrite(stream), indented: true, json => ModelWriter.Write(json, model));
    }

    private static Model Read(Stream stream, string path)
    {
        if (stream.CanSeek && stream.Length - stream.Position > MostBytes)
        {
            throw new InputException(
                $"{path}: A model file may be at most 256 MB. Check that --model names the model and not the data."
            );
        }

        using var reader = new StreamReader(stream, leaveOpen: true);
        string text = reader.ReadToEnd();
        return text.Contains('\uFFFD', StringComparison.Ordinal)
            ? throw new InputException($"{path}: It is not UTF-8 or UTF-16 text. Save the model as UTF-8.")
            : Parse(text, path);
    }

    /// <summary>Reads a model from the text of a model file.</summary>
    public static Model Parse(string json) => Parse(json, "The model");

    /// <summary>Writes a model file, beside the target and then over it.</summary>
    public static void Write(Model model, string path)
    {
        ArgumentNullException.ThrowIfNull(model);
        AtomicFile.Write(path, stream => WriteTo(model, stream));
    }

    private static Model Parse(string json, string source)
    {
        try
        {
            using var document = JsonDocument.Parse(
                json,
                new JsonDocumentOptions
                {
                    AllowTrailingCommas = true,
                    CommentHandling = JsonCommentHandling.Skip,
                    MaxDepth = 32,
                }
            );
            return ModelReader.Read(new JsonPlace(document.RootElement, source));
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"{source}, line {error.LineNumber + 1}, character {error.BytePositionInLine + 1}: It is not valid "
                    + $"JSON. {error.Message.Split(" LineNumber:")[0]} Correct it there; keys and text need straight "
                    + "double quotes.",
                error
            );
        }
    }
}
