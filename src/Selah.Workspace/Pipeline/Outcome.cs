using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Workspace;

/// <summary>A finding that the configuration wants shown.</summary>
/// <param name="RelativePath">From the project's base directory, with forward slashes.</param>
public sealed record Issue(Finding Finding, Severity Severity, string RelativePath)
{
    public IssueKind Kind => Finding.Kind;
    public string Name => Finding.PluginIssue ?? IssueCatalog.NameOf(Kind);
    public string Message => ClassSymbol.Readable(ByteString.ToText(Finding.Message));
    public bool IsError => Severity == Severity.Error;
    public int Line => Finding.File.LineOf(Finding.Span.Start);
    public int Column => Finding.File.ColumnOf(Finding.Span.Start);
    public int EndLine => Finding.File.LineOf(Finding.Span.End);
    public int EndColumn => Finding.File.ColumnOf(Finding.Span.End);
    public string SelectedText => ByteString.ToText(Finding.File.Text(Finding.Span));
}

/// <summary>Why a file could not be read or checked.</summary>
public sealed record Fault(string Path, Exception Cause)
{
    private const string OutOfMemory =
        "Selah ran out of memory. Give it more (raise the container's limit, or DOTNET_GCHeapHardLimit if that is set), or make it need less: "
        + "pass --threads=1, put generated code under <ignoreFiles>, or set runTaintAnalysis=\"false\".";

    public string Message =>
        Cause is InputException ? Cause.Message
        : IsOutOfMemory(Cause) ? OutOfMemory
        : $"{Path}: Selah failed on this {(Directory.Exists(Path) ? "project" : "file")}, which is a bug in Selah. {Cause.Message}";

    // Parallel loops and type initialisers wrap what is thrown in them.
    internal static bool IsOutOfMemory(Exception? error) =>
        error switch
        {
            null => false,
            OutOfMemoryException => true,
            AggregateException several => several.InnerExceptions.Any(IsOutOfMemory),
            _ => IsOutOfMemory(error.InnerException),
        };
}

public sealed record Outcome(IReadOnlyList<Issue> Issues, IReadOnlyList<Fault> Faults)
{
    public IReadOnlyList<string> Warnings { get; init; } = [];
    public Timeline Timeline { get; init; } = new();

    /// <summary>The names of the issues that plugins looked for.</summary>
    public IReadOnlySet<string> PluginIssues { get; init; } = new HashSet<string>();

    /// <summary>The lines that plugins printed.</summary>
    public IReadOnlyList<string> PluginOutput { get; init; } = [];

    /// <summary>Empty unless <see cref="Config.PluginsAlterCode"/> is set.</summary>
    public IReadOnlyList<PluginEdit> PluginEdits { get; init; } = [];
}

public enum Phase : byte
{
    Parsing,
    Restoring,
    Checking,
    WholeProgram,
}

/// <summary>Called from worker threads, as each file is done.</summary>
public delegate void ProgressHandler(Phase phase, string path, int done, int total);
