using System.Runtime.InteropServices;
using System.Text;
using Fenrir.Cli;

Rehearsal.StartFor(args);

// The first signal asks the work to stop and clean up; a second ends the process.
using var interrupted = new CancellationTokenSource();
using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
using Stream input = Console.OpenStandardInput();
using Stream output = Console.OpenStandardOutput();
using var errors = new StreamWriter(Console.OpenStandardError(), new UTF8Encoding(false)) { AutoFlush = true };
return Tool.Run(args, new Terminal(input, output, errors, Interactive: !Console.IsErrorRedirected, interrupted.Token));

void Stop(PosixSignalContext context)
{
    context.Cancel = !interrupted.IsCancellationRequested;
    interrupted.Cancel();
}
