using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Fixer;

/// <summary>Makes a function declare what its body returns: natively where that is safe, and in its docblock for the rest.</summary>
internal static class ReturnTypes
{
    public static string? Fix(FileFixer f, Finding finding)
    {
        if (f.FunctionAt(finding.Span.Start) is not { Body: not null } syntax)
            return "there is no body to go by";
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
            return "what it returns is not known";
        if (
            finding.Kind == IssueKind.LessSpecificReturnType
            && body?.Function!.IsOverridden == true
            && inferred.Single is not InstanceAtom { IsStatic: true }
        )
            return "an override may return something else";
        var speller = f.SpellerAt(syntax.Start);
        var (type, scope) = (speller.Nameable(inferred), f.ScopeAt(syntax.Start));
        var old = syntax.ReturnType is null ? null : RuntimeTypes.Declared(syntax.ReturnType, new TypeScope(f.Codebase, f.File, scope.Self));
        var returned = Returned(scope, syntax);
        var isConverting = old is not null && RuntimeTypes.MayBeConverted(returned, old, scope);
        var mayChange = finding.Kind != IssueKind.MismatchingDocblockReturnType && (body is null || Signatures.MayChange(f, body.Function!));
        var mayDeclare = f.MayDeclare(type, () => !isConverting && RuntimeTypes.Passes(returned, type, f.Codebase));

        // Without a proof the old type stays, as it may be checking or converting something.
        mayChange &= mayDeclare || f.Options.Unsafe;
        if (!mayChange && old is not null && !RuntimeTypes.Passes(type.Erased(), old, f.Codebase))
            return isConverting ? "the declared type may convert what is returned" : "the declared type cannot be changed safely";
        var native =
            !mayChange ? (syntax.ReturnType is { } kept ? f.File.Source.Text(kept) : null)
            : mayDeclare && AllowsItsReturns(type, syntax, f.Options.Unsafe && body is not null ? body.Outcome.FallsOff : scope.Flow.FallsOff)
                ? speller.Native(type, isResult: true)
            : null;
        if (!f.Claim(nameof(ReturnTypes), syntax))
            return null;
        if (mayChange)
            Declare(f.Editor, syntax, closure, native);
        return Document(f, syntax, type, native, speller);
    }

    private static List<ReturnStatement> ReturnsIn(FunctionSyntax syntax) =>
        syntax.Body!.Find<ReturnStatement>(node => node is not (FunctionSyntax or ClassDeclaration));

    /// <summary>What PHP guarantees of the result before the declared type has its say.</summary>
    private static PhpType Returned(Scope scope, FunctionSyntax syntax)
    {
        if (syntax.IsGenerator)
            return PhpType.Of(Name.Of("Generator"));
        var values = ReturnsIn(syntax).ConvertAll(each => each.Value);
        return values.TrueForAll(value => value is null)
            ? PhpType.Void
            : PhpType
                .Union(values.Select(value => value is null ? PhpType.Null : scope.TypeOf(value)))
                .Or(scope.Flow.FallsOff ? PhpType.Null : PhpType.Never);
    }

    /// <summary>With void no <c>return</c> may have a value; with any other type, even a nullable one, every way out needs one.</summary>
    private static bool AllowsItsReturns(PhpType type, FunctionSyntax syntax, bool fallsOff) =>
        syntax.IsGenerator
        || (
            type.Kinds == Kinds.Void
                ? !syntax.ReturnsReference && ReturnsIn(syntax).TrueForAll(each => each.Value is null)
                : !(fallsOff && type.IsNullable) && ReturnsIn(syntax).TrueForAll(each => each.Value is not null)
        );

    private static void Declare(SourceEditor editor, FunctionSyntax syntax, Closure? closure, string? native)
    {
        Node? last = (Node?)closure?.Uses.LastOrDefault() ?? syntax.Parameters.LastOrDefault();
        var afterHeader = editor.Find(')', last?.End ?? syntax.Name?.End ?? syntax.Attributes.LastOrDefault()?.End ?? syntax.Start) + 1;
        if (syntax.ReturnType is { } old)
            editor.Replace(native is null ? new Span(afterHeader, old.End) : old.Span, native ?? "");
        else if (native is not null)
            editor.Insert(afterHeader, ": " + native);
    }

    private static string? Document(FileFixer f, FunctionSyntax syntax, PhpType type, string? native, TypeSpeller speller)
    {
        var doc = f.File.Read(syntax.Doc);
        var written = doc.All("return").Select(tag => TypeParser.Parse(doc.Read(tag))).ToArray();
        if (Array.Exists(written, each => doc.Text(each.Span).AsSpan().ContainsAny('\n', '\r')))
            return "the documented type takes several lines";
        var description = written
            .Select(each => f.Editor.Text[each.Span.End..].Split(["\r", "\n", "*/"], 2, StringSplitOptions.None)[0].Trim())
            .FirstOrDefault(text => text != "");
        var (plain, precise) = (speller.Plain(type), speller.Precise(type));
        if (native is not (null or "self") && TypeSpeller.IsPlain(type) && written is [])
            return null;
        string?[] tags =
        [
            plain != native || description is not null ? $"@return {plain} {description}".TrimEnd() : null,
            precise != plain ? $"@psalm-return {precise}" : null,
        ];
        f.Editor.Docblock(syntax.Doc, syntax.Start)
            .Replace(line => line.Split(' ', '\t')[0] is "@return" or "@psalm-return" or "@phpstan-return", tags.OfType<string>());
        return null;
    }
}
