using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Fenrir;

/// <summary>A JSON value that knows where it is, so that every refusal can say so.</summary>
internal readonly struct JsonPlace(JsonElement element, string file, string path = "")
{
    public JsonValueKind Kind => element.ValueKind;

    public JsonPlace this[string key] => Find(key) ?? throw Refuse($"The key '{key}' is missing. Add it.");

    /// <summary>The value of a key, or null where it is absent or null.</summary>
    public JsonPlace? Find(string key)
    {
        bool found = Expect(JsonValueKind.Object, "an object in { }").TryGetProperty(key, out JsonElement value);
        string place = path.Length == 0 ? key : $"{path}.{key}";
        return found && value.ValueKind != JsonValueKind.Null ? new JsonPlace(value, file, place) : null;
    }

    public IEnumerable<string> Keys() =>
        Expect(JsonValueKind.Object, "an object in { }").EnumerateObject().Select(property => property.Name);

    /// <summary>Refuses unknown and repeated keys.</summary>
    public JsonPlace Only(params string[] known)
    {
        var seen = new HashSet<string>();
        foreach (string key in Keys())
        {
            if (!known.Contains(key) || !seen.Add(key))
            {
                throw Refuse(
                    known.Contains(key)
                        ? $"The key '{key}' is given twice. Keep one."
                        : Wording.Unknown(key, known, "key")
                );
            }
        }

        return this;
    }

    public JsonPlace[] Items()
    {
        string source = file;
        string parent = path;
        return
        [
            .. Expect(JsonValueKind.Array, "a list in [ ]")
                .EnumerateArray()
                .Select((item, index) => new JsonPlace(item, source, $"{parent}[{index}]")),
        ];
    }

    public double Number() =>
        Expect(JsonValueKind.Number, "a number").TryGetDouble(out double value) && double.IsFinite(value)
            ? value
            : throw Refuse("The number is too large.");

    public long Long() =>
        Expect(JsonValueKind.Number, "a whole number").TryGetInt64(out long value)
            ? value
            : throw Refuse($"{element} must be a whole number.");

    public int Integer() =>
        Long() is >= int.MinValue and <= int.MaxValue ? (int)Long() : throw Refuse($"{element} is too large.");

    public bool Flag() => Kind != JsonValueKind.False && Expect(JsonValueKind.True, "true or false").GetBoolean();

    /// <summary>Text, or a number as it is written, since names such as 2 are often left unquoted.</summary>
    public string Text() =>
        Kind == JsonValueKind.Number
            ? element.GetRawText()
            : Expect(JsonValueKind.String, "text in quotes").GetString()!;

    /// <summary>A value of an enumeration, as <see cref="ModelWriter.Key"/> spells it.</summary>
    public T OneOf<T>()
        where T : struct, Enum
    {
        T[] values = Enum.GetValues<T>();
        string[] keys = Array.ConvertAll(values, value => ModelWriter.Key(value));
        return Build(at => values[Wording.IndexOf(at.Text(), keys, "value")]);
    }

    public string[] Texts() => Array.ConvertAll(Items(), item => item.Text());

    public double[] Numbers() => Array.ConvertAll(Items(), item => item.Number());

    public double[] OneOrMoreNumbers() => Kind == JsonValueKind.Array ? Numbers() : [Number()];

    public double[,] Matrix()
    {
        double[][] rows = Array.ConvertAll(Items(), row => row.Numbers());
        if (rows.Length == 0 || Array.Exists(rows, row => row.Length != rows[0].Length))
        {
            throw Refuse("A matrix must be a list of rows, all of one length.");
        }

        double[,] matrix = new double[rows.Length, rows[0].Length];
        rows.SelectMany(row => row).ToArray().CopyTo(Fenrir.Matrix.Flatten(matrix));
        return matrix;
    }

    /// <summary>The value as a record whose keys the serialiser knows.</summary>
    public T As<T>(JsonTypeInfo<T> type)
    {
        try
        {
            return Expect(JsonValueKind.Object, "an object in { }").Deserialize(type)!;
        }
        catch (JsonException error)
        {
            throw Refuse($"Its {error.Path} is of the wrong kind.");
        }
    }

    /// <summary>Builds something from this value, adding the place to a refusal that lacks one.</summary>
    public T Build<T>(Func<JsonPlace, T> build)
    {
        try
        {
            return build(this);
        }
        catch (InputException error) when (!error.Message.StartsWith(file, StringComparison.Ordinal))
        {
            throw Refuse(error.Message);
        }
        catch (InvalidOperationException)
        {
            throw Refuse("It holds text that is not valid Unicode. Type it again.");
        }
    }

    public InputException Refuse(string cause) => new($"{file}{(path.Length == 0 ? "" : $", at {path}")}: {cause}");

    private JsonElement Expect(JsonValueKind kind, string wanted) =>
        Kind == kind ? element : throw Refuse($"It must be {wanted}, but is {Described()}.");

    private string Described()
    {
        const int LongestShown = 40;
        return Kind switch
        {
            JsonValueKind.Object => "an object",
            JsonValueKind.Array => "a list",
            _ => element.GetRawText().Length <= LongestShown ? element.GetRawText() : "a long text",
        };
    }
}
