using Selah.Syntax;
using Selah.Workspace;

namespace Selah.Reports;

public sealed record ReportOptions
{
    public bool UseColour { get; init; }
    public bool ShowSnippets { get; init; } = true;
    public bool PrettyPrint { get; init; }

    public bool ShowCalls { get; init; }
    public string BaseDirectory { get; init; } = ".";

    internal string RelativePath(SourceFile file) => Disk.RelativePath(file.Path, BaseDirectory);
}

/// <summary>One output format.</summary>
public interface IReport
{
    string Render(IReadOnlyList<Issue> issues, ReportOptions options);
}
