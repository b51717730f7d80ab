using Selah.Analysis;
using Selah.Syntax;

namespace Selah.Workspace;

/// <summary>An issue about a line of the configuration.</summary>
internal static class XmlIssue
{
    public static Issue At(string path, int line, IssueKind kind, string message, Severity severity, Config config)
    {
        var file = new SourceFile(path, Disk.Read(path));
        var span = file.SpanOfLine(Math.Min(line, file.LineOf(file.Bytes.Length)));
        return new Issue(new Finding(kind, file, span, message), severity, Disk.RelativePath(path, config.BaseDirectory));
    }
}
