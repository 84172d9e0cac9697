using System.Text;
using Fenrir.IO;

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
    /// <summary>Held while a result is begun or put in place, neither of which may be cut short.</summary>
    private readonly Lock changingFiles = new();

    private Action? discardStaged;
    private volatile bool isAbandoned;

    /// <summary>Whether the command has state to save after a signal, and so must be waited for.</summary>
    public bool EndsByItself { get; set; }

    /// <summary>What has become of the user's files so far, for the message of a failure.</summary>
    public string? FilesSoFar { get; private set; }

    /// <summary>Whether notes are kept back.</summary>
    public bool Quiet { get; set; }

    public static string Interruption(string? files) => $"Interrupted. {files}".TrimEnd();

    public void Print(string text) => Output.Write(Encoding.UTF8.GetBytes(text + "\n"));

    /// <summary>Prints messages, worst first, with their remedies as flags.</summary>
    public void Say(params IEnumerable<Message> messages)
    {
        // Work that was abandoned fails when its folder goes, which is no news.
        if (isAbandoned)
        {
            return;
        }
        foreach (
            Message message in Message.WorstFirst(messages).Where(message => !Quiet || message.Severity > Severity.Note)
        )
        {
            Errors.WriteLine(message.In(FlagWords.For).Labelled());
        }
    }

    /// <summary>The fit has said its own messages, so a later command only recalls a failed verdict.</summary>
    public void WarnOf(Posterior posterior)
    {
        if (SamplingMessages.Of(posterior, Cancellation).Any(SamplingMessages.IsFailure))
        {
            Say(
                ToolCodes.UnconvergedFit.Say(
                    "The fit has not converged, so do not rely on this.",
                    "Its run.json says why."
                )
            );
        }
    }

    /// <summary>Begins a result, or refuses if it would replace an input or a file of the user's.</summary>
    public StagedFolder Stage(string folder, ResultKind kind, IEnumerable<string?> inputs, params string[] fits)
    {
        lock (changingFiles)
        {
            Cancellation.ThrowIfCancellationRequested();
            var staged = new StagedFolder(folder, kind, inputs, fits);
            discardStaged = staged.Dispose;
            FilesSoFar = "Any earlier result is untouched.";
            FilesSoFar += kind.Resumes ? " The same command goes on from the groups that are finished." : "";
            return staged;
        }
    }

    public void Commit(StagedFolder staged)
    {
        lock (changingFiles)
        {
            Cancellation.ThrowIfCancellationRequested();
            staged.Commit();
            FilesSoFar = "The new result is complete and in place.";
        }
    }

    /// <summary>
    /// Cleans up after a cancelled command that has not yet noticed, as it would itself. Returns whether the process
    /// may then end.
    /// </summary>
    public bool TryAbandon()
    {
        const string ShowCursor = "\e[?25h\n";
        lock (changingFiles)
        {
            if (EndsByItself)
            {
                return false;
            }

            Errors.Write(Interactive ? ShowCursor : "");
            Say(ToolCodes.Failed.Say(Interruption(FilesSoFar)));
            isAbandoned = true;
            discardStaged?.Invoke();
            return true;
        }
    }

    /// <summary>Runs work under progress bars if someone is watching.</summary>
    public T WithProgress<T>(bool quiet, Func<IProgress<FitProgress>?, T> work) =>
        Interactive && !quiet ? ProgressBars.Show(work) : work(null);

    public void WithProgress(bool quiet, Action<IProgress<FitProgress>?> work) => WithProgress(quiet, progress =>
        {
            work(progress);
            return true;
        });
}
