namespace Fenrir;

/// <summary>The kinds of message about result folders and temporary files.</summary>
internal static class StorageCodes
{
    public static MessageKind UnusableFolder { get; } = new("unusable-folder", Severity.Error);
    public static MessageKind FileInTheWay { get; } = new("file-in-the-way", Severity.Error);
    public static MessageKind FolderOfAnotherFit { get; } = new("folder-of-another-fit", Severity.Error);
    public static MessageKind NotMovedIn { get; } = new("not-moved-in", Severity.Error);
    public static MessageKind HalfReplaced { get; } = new("half-replaced", Severity.Error);
    public static MessageKind NoTemporaryFolder { get; } = new("no-temporary-folder", Severity.Error);
    public static MessageKind FolderInUse { get; } = new("folder-in-use", Severity.Error);
    public static MessageKind Resumed { get; } = new("resumed", Severity.Note);
    public static MessageKind CovarianceCut { get; } = new("covariance-cut", Severity.Note);
}
