using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Fixer;

internal static class Removals
{
    public static void Member(FileFixer f, Finding finding)
    {
        if (finding.IsDoubtful || f.Around<ClassDeclaration>(finding.Span.Start) is not { } declaration)
            return;
        var owner = f.Codebase.ClassOf(f.File, declaration);
        var (member, doc) = Array.Find(declaration.Members, each => each.Span.Contains(finding.Span.Start)) switch
        {
            // Without its constructor, a class would inherit one, or become open to anyone.
            MethodDeclaration { Function.Name: { } name } method
                when name.Span == finding.Span && name.Name.Folded != Known.Construct && !owner.Members.Methods[name.Name.Folded].IsOverridden => (
                method,
                method.Function.Doc
            ),

            // One that is written to would become a dynamic property.
            PropertyGroup { Properties: [var only] } group
                when owner.Form != ClassKind.Trait && f.Evidence.GivenTo(owner.Members.Properties[only.Name.Name]).IsNever => (group, group.Doc),
            _ => ((Node?)null, (DocComment?)null),
        };
        if (member is null)
            return;
        var start = Math.Min(member.Start, doc?.Span.Start ?? int.MaxValue);
        var before = f.Editor.Text.AsSpan(0, start).TrimEnd();
        var followsBlankLine = before is [.., '}' or ';' or '{'] && f.Editor.Text.AsSpan(before.Length..start).Count(f.Editor.NewLine) > 1;
        if (followsBlankLine && f.Editor.Text[member.End] is '\r' or '\n')
            f.Editor.Replace(new Span(before.Length, member.End), "");
        else
            f.Editor.Remove(new Span(start, member.End));
    }

    public static void Cast(FileFixer f, Finding finding)
    {
        var afterCast = f.Editor.Find(')', finding.Span.Start) + 1;
        var operand = f.Editor.Text.Length - f.Editor.Text.AsSpan(afterCast).TrimStart(" \t").Length;

        // `return(int)$a` and `-(int)-1` must not run together.
        f.Editor.Replace(
            new Span(finding.Span.Start, operand),
            char.IsLetter(f.Editor.Text[finding.Span.Start - 1]) || f.Editor.Text[finding.Span.Start - 1] is '-' or '+' or '.' ? " " : ""
        );
    }

    public static void VarTag(FileFixer f, Finding finding)
    {
        var comment = f.File.Tree.DocComments.First(each => each.Span.Contains(finding.Span.Start));
        var line = f.File.Source.Text(f.File.Source.SpanOfLine(f.File.Source.LineOf(finding.Span.Start)));
        if (f.File.Source.Text(finding.Span).AsSpan().ContainsAny('\r', '\n'))
            return;
        f.Editor.Docblock(comment, comment.Span.Start)
            .Replace(content => content.StartsWith('@') && line.Contains(content, StringComparison.Ordinal));
    }
}
