using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Fixer;

/// <summary>Makes a function declare what its body returns: natively where that is safe, and in its docblock for the rest.</summary>
internal static class ReturnTypes
{
    public static void Fix(FileFixer f, Finding finding)
    {
        if (f.FunctionAt(finding.Span.Start) is not { Body: not null } syntax || !f.Claim(nameof(ReturnTypes), syntax))
            return;
        var closure = syntax.Name is null ? f.Around<Closure>(syntax.Start) : null;
        var body = f.BodyOf(syntax);
        var inferred =
            finding.Kind == IssueKind.MismatchingDocblockReturnType ? body?.Function!.Signature.NativeReturn
            : closure is null ? body?.Outcome.Returned
            : syntax.ReturnType is null ? (f.TypeOf(closure)?.Single as CallableAtom)?.Return
            : null;
        if (
            inferred is null or { HasMixed: true } or { IsNever: true } or { Kinds: Kinds.Null }
            || (inferred.Kinds == Kinds.Void && syntax.ReturnType is not null)
        )
            return;

        // An override may return something else than this body does.
        if (
            finding.Kind == IssueKind.LessSpecificReturnType
            && body?.Function!.IsOverridden == true
            && inferred.Single is not InstanceAtom { IsStatic: true }
        )
            return;
        var speller = f.SpellerAt(syntax.Start);
        var type = speller.Nameable(inferred);
        var mayChange = (body is null || f.MayChangeSignature(body.Function!)) && finding.Kind != IssueKind.MismatchingDocblockReturnType;
        if (!mayChange && body?.Function!.Signature.NativeReturn is { } binding && !new Subtyping(f.Codebase).Fits(type, binding))
            return;
        var returnsNothingSomewhere =
            type.IsNullable
            && !(
                syntax.IsGenerator
                || (body?.Outcome.FallsOff == false && !syntax.Body.Descendants(false).Exists(node => node is ReturnStatement { Value: null }))
            );
        var returnsVoidCall = type.Kinds == Kinds.Void && syntax.Body.Descendants(false).Exists(node => node is ReturnStatement { Value: not null });
        var native =
            !mayChange ? (syntax.ReturnType is { } kept ? f.File.Source.Text(kept) : null)
            : returnsNothingSomewhere || returnsVoidCall || !f.MayDeclare(type) ? null
            : speller.Native(type, isResult: true);
        if (mayChange)
            Declare(f.Editor, syntax, closure, native);
        Document(f, syntax, type, native, speller);
    }

    private static void Declare(SourceEditor editor, FunctionSyntax syntax, Closure? closure, string? native)
    {
        Node? last = (Node?)closure?.Uses.LastOrDefault() ?? syntax.Parameters.LastOrDefault();
        var afterHeader = editor.Find(')', last?.End ?? syntax.Name?.End ?? syntax.Attributes.LastOrDefault()?.End ?? syntax.Start) + 1;
        if (syntax.ReturnType is { } old)
            editor.Replace(native is null ? new Span(afterHeader, old.End) : old.Span, native ?? "");
        else if (native is not null)
            editor.Insert(afterHeader, ": " + native);
    }

    private static void Document(FileFixer f, FunctionSyntax syntax, PhpType type, string? native, TypeSpeller speller)
    {
        var doc = f.File.Read(syntax.Doc);
        var written = doc.All("return").Select(tag => TypeParser.Parse(doc.Read(tag))).ToArray();

        // A type over several lines cannot be replaced line by line.
        if (Array.Exists(written, each => doc.Text(each.Span).AsSpan().ContainsAny('\n', '\r')))
            return;
        var description = written
            .Select(each => f.Editor.Text[each.Span.End..].Split(["\r", "\n", "*/"], 2, StringSplitOptions.None)[0].Trim())
            .FirstOrDefault(text => text != "");
        var (plain, precise) = (speller.Plain(type), speller.Precise(type));
        if (native is not (null or "self") && TypeSpeller.IsPlain(type) && written is [])
            return;
        string?[] tags =
        [
            plain != native || description is not null ? $"@return {plain} {description}".TrimEnd() : null,
            precise != plain ? $"@psalm-return {precise}" : null,
        ];
        f.Editor.Docblock(syntax.Doc, syntax.Start)
            .Replace(line => line.Split(' ', '\t')[0] is "@return" or "@psalm-return" or "@phpstan-return", tags.OfType<string>());
    }
}
