using System.Text.Json.Nodes;
using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Workspace;

/// <summary>Reads what hooks have done, from a worker's answers.</summary>
internal static class HookEffects
{
    public static IEnumerable<PluginNote> Notes(IEnumerable<JsonNode> answers) =>
        answers.SelectMany(answer =>
            (IEnumerable<PluginNote>)
                [
                    .. answer.Items("warnings").Select(each => new PluginNote(PluginNoteKind.Warning, (string)each!)),
                    .. answer.Items("output").Select(each => new PluginNote(PluginNoteKind.Output, (string)each!)),
                    .. answer.Items("issues").Select(each => new PluginNote(PluginNoteKind.Issue, (string)each["name"]!)),
                ]
        );

    /// <summary>An issue that has the name of a built-in one is that issue.</summary>
    public static IEnumerable<Finding> Findings(IEnumerable<JsonNode> answers, Codebase codebase, SourceFile? current)
    {
        var issues = answers.SelectMany(answer => answer.Items("issues")).Where(issue => issue["suppressedBy"] is null);
        foreach (var issue in issues)
        {
            var (name, path) = (issue.Bytes("name")!, (string)issue["path"]!);
            if ((path == current?.Path ? current : codebase.FindFile(path)?.Source) is not { } file)
                continue;
            var isBuiltIn = IssueCatalog.TryParse(name, out var kind);
            var span = Within(file, issue.Range());
            yield return new Finding(isBuiltIn ? kind : IssueKind.PluginIssue, file, span, issue.Bytes("message")!, issue.Bytes("symbol"))
            {
                PluginIssue = isBuiltIn ? null : name,
            };
        }
    }

    public static IEnumerable<PluginEdit> Edits(IEnumerable<JsonNode> answers, SourceFile file) =>
        answers
            .SelectMany(answer => answer.Items("edits"))
            .Select(edit => new PluginEdit(file, Within(file, edit.Range()), ByteString.From(Convert.FromBase64String((string)edit["text"]!))));

    public static JsonObject FilterRequest(IEnumerable<Finding> findings) =>
        new() { ["step"] = "filter", ["issues"] = Json.List(findings, SyntaxFacts.Of) };

    public static IEnumerable<Finding> Kept(IEnumerable<Finding> findings, JsonNode answer)
    {
        var dropped = answer.Items("dropped").Select(each => (int)each).ToHashSet();
        return findings.Where((_, index) => !dropped.Contains(index));
    }

    private static Span Within(SourceFile file, Span span)
    {
        var start = Math.Clamp(span.Start, 0, file.Bytes.Length);
        return new Span(start, Math.Clamp(span.End, start, file.Bytes.Length));
    }
}
