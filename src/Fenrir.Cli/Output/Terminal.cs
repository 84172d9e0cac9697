using System.Text;

namespace Fenrir.Cli;

/// <summary>The tool's surroundings. Results go to the output; progress, notes and warnings go to the errors.</summary>
internal sealed record Terminal(
    Stream Input,
    Stream Output,
    TextWriter Errors,
    bool Interactive,
    CancellationToken Cancellation
)
{
    public void Print(string text) => Output.Write(Encoding.UTF8.GetBytes(text + "\n"));

    public void Say(string label, params IEnumerable<string> messages)
    {
        foreach (string message in messages)
        {
            Errors.WriteLine($"{label}: {message}");
        }
    }

    /// <summary>Runs work under progress bars if someone is watching.</summary>
    public T WithProgress<T>(bool quiet, Func<IProgress<FitProgress>?, T> work) =>
        Interactive && !quiet ? ProgressBars.Show(work) : work(null);
}
