using System.Text.Json.Nodes;
using Selah.Analysis;
using Selah.Fixer;
using Selah.Syntax;
using Selah.Workspace;

namespace Selah.LanguageServer;

internal static class CodeActions
{
    public static JsonArray For(Document document, string uri, IEnumerable<Issue> issues, Span range) =>
        issues
            .Where(issue =>
                issue.Finding.Span.Start <= range.End && range.Start <= issue.Finding.Span.End && document.Top.File.Source.Translation is null
            )
            .DistinctBy(issue => (issue.Kind, issue.Finding.Span))
            .SelectMany(issue =>
                new[]
                {
                    (Title: $"Fix {issue.Name}", Edits: Fix(document, issue.Finding)),
                    (Title: $"Suppress {issue.Name} here", Edits: Suppress(document, issue)),
                }
            )
            .Where(action => action.Edits.Count > 0)
            .Select(action => new JsonObject
            {
                ["title"] = action.Title,
                ["kind"] = "quickfix",
                ["edit"] = new JsonObject
                {
                    ["changes"] = new JsonObject
                    {
                        [uri] = action.Edits.Select(edit => document.Source.EditOf(edit.Span, edit.Text)).ToJsonArray(),
                    },
                },
            })
            .ToJsonArray();

    // These fixes rest on what every file of the project passes or assigns, and only this one has been looked at.
    private static IReadOnlyList<Edit> Fix(Document document, Finding finding) =>
        finding.Kind is IssueKind.MissingParamType or IssueKind.MissingPropertyType or IssueKind.MissingImmutableAnnotation
            ? []
            : new FileFixer(document.Top.File, document.Top.Codebase, document.Evidence, new FixOptions()).EditsFor([finding]);

    private static IReadOnlyList<Edit> Suppress(Document document, Issue issue)
    {
        var start = issue.Finding.Span.Start;
        var comments = document.Top.File.Tree.DocComments;
        var owner = comments.FirstOrDefault(comment => comment.Span.Contains(start))?.Owner
            ?? document
                .At(start)
                .FirstOrDefault(node =>
                    start < node.End
                    && node is MethodDeclaration or PropertyGroup or ClassConstantGroup or Statement
                    && !document.At(start).Any(outer => outer is Closure { IsArrow: true } arrow && arrow.Function.Body![0] == node)
                );
        if (owner is null || issue.Kind == IssueKind.ParseError || document.Source.Bytes[owner.Start] == '<')
            return [];
        var editor = new SourceEditor(document.Source);
        editor.Docblock(comments.LastOrDefault(comment => comment.Owner?.Start == owner.Start), owner.Start).Add($"@psalm-suppress {issue.Name}");
        return editor.Edits();
    }
}
