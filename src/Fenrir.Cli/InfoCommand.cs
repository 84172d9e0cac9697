using System.CommandLine;
using System.Runtime.InteropServices;
using Fenrir.IO;
using Fenrir.Kernels;

namespace Fenrir.Cli;

internal static class InfoCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("info", "Show the version, the vector width, and the algebra back end and why.");
        command.SetAction(_ =>
            terminal.Print(
                string.Join(
                    '\n',
                    Wording.Table([
                        ["version", RunFile.Release],
                        [
                            "runtime",
                            $"{RuntimeInformation.FrameworkDescription} on {RuntimeInformation.RuntimeIdentifier}",
                        ],
                        ["processors", Wording.Show(Environment.ProcessorCount)],
                        [
                            "vector width",
                            $"{AlgebraBackend.VectorWidth} doubles ({64 * AlgebraBackend.VectorWidth} bits)",
                        ],
                        ["algebra", AlgebraBackend.Describe()],
                    ])
                )
            )
        );
        return command;
    }
}
