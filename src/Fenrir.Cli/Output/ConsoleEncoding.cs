using System.Text;

namespace Fenrir.Cli;

/// <summary>
/// The tool reads and writes UTF-8, which a Windows console shows rightly only if it is told. The console outlives the
/// tool, so its own encodings are put back.
/// </summary>
internal sealed class ConsoleEncoding : IDisposable
{
    private readonly Encoding? output;
    private readonly Encoding? input;

    public ConsoleEncoding()
    {
        if (!OperatingSystem.IsWindows())
        {
            return;
        }

        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        if (!Console.IsOutputRedirected || !Console.IsErrorRedirected)
        {
            output = Console.OutputEncoding;
            Console.OutputEncoding = utf8;
        }

        if (!Console.IsInputRedirected)
        {
            input = Console.InputEncoding;
            Console.InputEncoding = utf8;
        }
    }

    public void Dispose()
    {
        if (output is not null)
        {
            Console.OutputEncoding = output;
        }

        if (input is not null)
        {
            Console.InputEncoding = input;
        }
    }
}
