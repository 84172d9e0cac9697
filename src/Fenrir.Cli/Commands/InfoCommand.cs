using System.CommandLine;
using System.Runtime.InteropServices;
using Fenrir.IO;
using Fenrir.Kernels;

namespace Fenrir.Cli;

/// <summary>The info command: what the tool runs on.</summary>
internal static class InfoCommand
{
    private const int BitsInDouble = 64;

    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "info",
            "Show the version, the processor's vector width, and which linear algebra library is used."
        );
        command.SetAction(_ => terminal.Print(Describe()));
        return command;
    }

    private static string Describe()
    {
        int width = AlgebraBackend.VectorWidth;
        string[][] facts =
        [
            ["version", RunFile.Release],
            ["runtime", $"{RuntimeInformation.FrameworkDescription} on {RuntimeInformation.RuntimeIdentifier}"],
            ["processors", Wording.Show(Environment.ProcessorCount)],
            ["vector width", $"{width} doubles ({BitsInDouble * width} bits)"],
            ["algebra", AlgebraBackend.Describe()],
        ];
        return string.Join('\n', Wording.Table(facts));
    }
}
