using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Analysis;

/// <summary>The definitions of <c>@psalm-type</c> and <c>@psalm-import-type</c>.</summary>
internal static class AliasChecks
{
    public static void CheckFile(Checker c)
    {
        foreach (TypeAlias alias in c.File.Aliases.ByName.Values)
        {
            Node? owner = c.File.Tree.DocComments.FirstOrDefault(comment => comment.Span.Contains(alias.Tag.Span.Start))?.Owner;
            if (owner is not (ClassStatement or ClassDeclaration))
                CheckDefinition(c, alias, c.FirstLine(owner?.Span ?? alias.Tag.Span));
        }
    }

    public static void CheckClass(Checker c, ClassSymbol symbol)
    {
        WrittenTypes.CheckNotes(c, symbol.Aliases.Notes);
        foreach (TypeAlias alias in symbol.Aliases.ByName.Values)
        {
            CheckDefinition(c, alias, c.FirstLine(symbol.Syntax));
            if (
                alias.From is { } from
                && ClassNames.Require(c, from, alias.Tag.Body, fromDocblock: true) is { } source
                && !source.Aliases.ByName.ContainsKey(alias.Original!)
            )
            {
                c.Report(IssueKind.InvalidTypeImport, WrittenTypes.TagSpan(c, alias.Tag.Body), $"{source} defines no type {alias.Original}");
            }
        }
    }

    private static void CheckDefinition(Checker c, TypeAlias alias, Span at)
    {
        if (alias.Definition is null)
            return;
        var notes = new DocNotes();
        new TypeResolver(c.Body.Scope, alias.Doc, notes).Resolve(alias.Definition);
        foreach (DocProblem problem in notes.Problems)
            c.Report(IssueKind.InvalidDocblock, at, $"In a type alias, {problem.Message}", finer: problem.Fault != DocFault.Malformed);
    }
}
