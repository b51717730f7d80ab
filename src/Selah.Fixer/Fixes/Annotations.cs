using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Fixer;

internal static class Annotations
{
    public static void Throws(FileFixer f, Finding finding)
    {
        if (f.BodyOf(f.FunctionAt(finding.Span.Start)) is not { Function: { Syntax: { } syntax } function } body)
            return;
        var (speller, types) = (f.SpellerAt(syntax.Start), new Subtyping(f.Codebase));
        var missing = body
            .Outcome.Throws.Where(each => f.Findings.Any(other => other.Kind == finding.Kind && other.Span == each.Where))
            .SelectMany(each => speller.Nameable(each.Exception).Atoms)
            .Where(each => !types.IsSubtype(each, function.Signature.Throws))
            .Select(each => speller.Plain(each))
            .Distinct();
        f.Editor.Docblock(syntax.Doc, syntax.Start).Add($"@throws {string.Join('|', missing)}");
    }

    public static void Pure(FileFixer f, Finding finding)
    {
        if (f.BodyOf(f.FunctionAt(finding.Span.Start)) is not { Function.Syntax: { } syntax } body)
            return;
        f.Editor.Docblock(syntax.Doc, syntax.Start)
            .Add(
                body.Outcome.Purity switch
                {
                    Purity.Pure => "@psalm-pure",
                    Purity.ReadsSelf => "@psalm-mutation-free",
                    _ => "@psalm-external-mutation-free",
                }
            );
    }

    public static void Immutable(FileFixer f, Finding finding)
    {
        var syntax = f.Around<ClassDeclaration>(finding.Span.Start)!;
        var symbol = f.Codebase.ClassOf(f.File, syntax);
        var changesItself =
            f.Evidence.IsChangedFromOutside(symbol)
            || f.Bodies.Any(body => body.Function?.Declarer == symbol && body.Outcome.Purity == Purity.MutatesSelf);
        f.Editor.Docblock(syntax.Doc, syntax.Start).Add(changesItself ? "@psalm-external-mutation-free" : "@psalm-immutable");
    }

    /// <summary>On a line of its own, as before PHP 8 it is a comment.</summary>
    public static void Override(FileFixer f, Finding finding) => f.Editor.InsertLine(finding.Span.Start, @"#[\Override]");

    public static void Final(FileFixer f, Finding finding)
    {
        if (f.Around<ClassDeclaration>(finding.Span.Start) is not { Name: { } name } syntax || !f.Options.MayBreakHeirs)
            return;
        var afterAttributes = syntax.Attributes is [.., var last] ? f.Editor.Find(']', last.End) + 1 : syntax.Start;
        var header = f.Editor.Text.AsSpan(afterAttributes..name.Start).TrimStart();
        if (char.IsLetter(header[0]))
            f.Editor.Insert(name.Start - header.Length, "final ");
    }
}
