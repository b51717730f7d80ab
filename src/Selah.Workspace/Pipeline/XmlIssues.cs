using Selah.Analysis;
using Selah.Syntax;

namespace Selah.Workspace;

/// <summary>Makes issues of one kind about the lines of a configuration or baseline file.</summary>
internal sealed class XmlIssues(string path, IssueKind kind, Config config, IssuePolicy policy)
{
    private SourceFile? file;

    /// <summary>Empty if the configuration does not want the issue shown.</summary>
    public IEnumerable<Issue> At(int line, string message, bool isCertain)
    {
        var severity = policy.SeverityOf(kind, path, null, out _);
        if (!isCertain && severity == Severity.Error)
            severity = Severity.Info;
        if (!policy.IsShown(severity))
            return [];
        file ??= new SourceFile(path, Disk.Read(path));
        var span = file.SpanOfLine(Math.Min(line, file.LineOf(file.Bytes.Length)));
        return [new Issue(new Finding(kind, file, span, ByteString.FromText(message)), severity, Disk.RelativePath(path, config.BaseDirectory))];
    }
}
