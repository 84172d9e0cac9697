using System.Globalization;
using System.Text;
using System.Text.Json;

namespace Fenrir.Cli.Tests;

/// <summary>Runs the tool in this process, in a scratch folder that ~ stands for.</summary>
public abstract class ToolFixture : IDisposable
{
    protected const string Quick = "--draws 200 --warmup 100";

    private const char SpaceInPath = '\0';

    protected static string Seatbelts { get; } =
        $"{OneWord(Repository.File("samples/data/seatbelts.csv"))} --time month";

    private protected ScratchFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>A path that stays one word of a command line, even if it has spaces.</summary>
    protected static string OneWord(string path) => path.Replace(' ', SpaceInPath);

    protected static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    protected string[] Words(string line) => Array.ConvertAll(line.Split(' '), Expand);

    protected (int Code, string Output, string Errors) Run(
        string line,
        string input = "",
        CancellationToken cancellation = default
    )
    {
        using MemoryStream output = new();
        using MemoryStream source = new(Encoding.UTF8.GetBytes(input));
        using var errors = new StringWriter();
        int code = Tool.Run(Words(line), new Terminal(source, output, errors, Interactive: false, cancellation));
        return (code, Encoding.UTF8.GetString(output.ToArray()), errors.ToString());
    }

    protected string Succeed(string line, string input = "")
    {
        (int code, string output, string errors) = Run(line, input);
        Assert.True(code == 0, errors);
        return output;
    }

    protected string[] Lines(string file) => File.ReadAllLines(Folder[file]);

    protected JsonElement RunRecord(string folder) =>
        JsonSerializer.Deserialize<JsonElement>(File.ReadAllText(Folder[$"{folder}/run.json"]));

    private string Expand(string word) =>
        word.StartsWith('~') ? Folder.Root + word[1..] : word.Replace(SpaceInPath, ' ');
}
