using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Fixer;

internal static class Annotations
{
    public static string? Throws(FileFixer f, Finding finding)
    {
        if (f.BodyOf(f.FunctionAt(finding.Span.Start)) is not { Function: { Syntax: { } syntax } function } body)
            return FileFixer.SharedBody;
        var (speller, types) = (f.SpellerAt(syntax.Start), new Subtyping(f.Codebase));
        var missing = body
            .Outcome.Throws.Where(each => f.Findings.Any(other => other.Kind == finding.Kind && other.Span == each.Where))
            .SelectMany(each => speller.Nameable(each.Exception).Atoms)
            .Where(each => !types.IsSubtype(each, function.Signature.Throws))
            .Select(each => speller.Plain(each))
            .Distinct();
        f.Editor.Docblock(syntax.Doc, syntax.Start).Add($"@throws {string.Join('|', missing)}");
        return null;
    }

    public static string? Pure(FileFixer f, Finding finding)
    {
        if (f.BodyOf(f.FunctionAt(finding.Span.Start)) is not { Function.Syntax: { } syntax } body)
            return FileFixer.SharedBody;
        f.Editor.Docblock(syntax.Doc, syntax.Start)
            .Add(
                body.Outcome.Purity switch
                {
                    Purity.Pure => "@psalm-pure",
                    Purity.ReadsSelf => "@psalm-mutation-free",
                    _ => "@psalm-external-mutation-free",
                }
            );
        return null;
    }

    public static string? Immutable(FileFixer f, Finding finding)
    {
        var syntax = f.Around<ClassDeclaration>(finding.Span.Start)!;
        var symbol = f.Codebase.ClassOf(f.File, syntax);
        var changesItself =
            f.Evidence.IsChangedFromOutside(symbol)
            || f.Bodies.Any(body => body.Function?.Declarer == symbol && body.Outcome.Purity == Purity.MutatesSelf);
        f.Editor.Docblock(syntax.Doc, syntax.Start).Add(changesItself ? "@psalm-external-mutation-free" : "@psalm-immutable");
        return null;
    }

    public static string? Override(FileFixer f, Finding finding)
    {
        // PHP 8.3 checks the attribute.
        var name = f.FunctionAt(finding.Span.Start)?.Name?.Name;
        if (name is not null && f.ScopeAt(finding.Span.Start).Self?.FindMethod(name)?.Overridden().Any(Targets.IsReal) == false)
            return "only a stub declares the overridden method";

        // On a line of its own, as before PHP 8 it is a comment.
        f.Editor.InsertLine(finding.Span.Start, @"#[\Override]");
        return null;
    }

    public static string? Final(FileFixer f, Finding finding)
    {
        if (f.Around<ClassDeclaration>(finding.Span.Start) is not { Name: { } name } syntax || !f.Options.MayBreakHeirs)
            return "code outside the project may extend it";
        var doubt =
            !f.Index.IsWhole ? Reach.Partial
            : f.Index.NamedClasses.Contains(name.Name.Text) ? "its name is passed around, so a mock or a proxy may extend it"
            : f.Index.IsExtendedAtRunTime(name.Name) ? "a mock or generated code may extend it"
            : Reach.IsAnnotated(f.Codebase.ClassOf(f.File, syntax)) ? "it is annotated for a framework, so a proxy may extend it"
            : null;
        if (f.Doubt(doubt) is not null)
            return doubt;
        var afterAttributes = syntax.Attributes is [.., var last] ? f.Editor.Find(']', last.End) + 1 : syntax.Start;
        var header = f.Editor.Text.AsSpan(afterAttributes..name.Start).TrimStart();
        if (!char.IsLetter(header[0]))
            return "a comment stands in the way";
        f.Editor.Insert(name.Start - header.Length, "final ");
        return null;
    }
}
