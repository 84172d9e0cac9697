using System.Runtime.InteropServices;
using System.Text;
using Fenrir.Cli;

Rehearsal.StartFor(args);
using var console = new ConsoleEncoding();

// The first signal asks the work to stop and clean up; a second ends the process.
using var interrupted = new CancellationTokenSource();
using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
using var onHangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, HangUp);
using Stream input = Console.OpenStandardInput();
using Stream output = Console.OpenStandardOutput();
using var errors = new StreamWriter(Console.OpenStandardError(), new UTF8Encoding(false)) { AutoFlush = true };
var terminal = new Terminal(input, output, errors, Interactive: !Console.IsErrorRedirected, interrupted.Token);

// Not all work can look at the token often, so a command that has not stopped in time is left behind.
TimeSpan patience = TimeSpan.FromSeconds(0.5);
using CancellationTokenRegistration backstop = interrupted.Token.Register(() =>
    new Thread(Abandon) { IsBackground = true }.Start()
);
return Tool.Run(args, terminal);

void Abandon()
{
    Thread.Sleep(patience);
    if (terminal.TryAbandon())
    {
        console.Dispose();
        Environment.Exit(Tool.Failure);
    }
}

void Stop(PosixSignalContext context)
{
    context.Cancel = !interrupted.IsCancellationRequested;
    interrupted.Cancel();
}

// A closing terminal and its shell may each send one, so a second is no sign of impatience.
void HangUp(PosixSignalContext context)
{
    context.Cancel = true;
    interrupted.Cancel();
}
