using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Fixer;

internal static class Parameters
{
    /// <summary>Gives a parameter the type of all that the project passes for it.</summary>
    public static string? AddType(FileFixer f, Finding finding)
    {
        var syntax = f.FunctionAt(finding.Span.Start);
        if (f.BodyOf(syntax)?.Function is not { } function)
            return syntax?.Name is null ? "the callers of a closure are not known" : FileFixer.SharedBody;
        if (f.Around<ParameterSyntax>(finding.Span.Start) is not { ByReference: false, IsVariadic: false } parameter)
            return "the parameter is variadic or a reference";
        if (function.Overridden().Length > 0)
            return "the type has to come from the overridden method";
        var passed = f.Evidence.GivenTo(parameter);
        var speller = f.SpellerAt(parameter.Start);
        var type = speller.Nameable(parameter.Default is null ? passed : passed.Or(f.TypeOf(parameter.Default) ?? PhpType.Mixed));
        if (
            passed.IsNever
            || type.HasMixed
            || type.Kinds == Kinds.Null
            || type.Has(Kinds.Void)
            || TypeParts.Contains(type, atom => atom is TemplateAtom)
        )
            return "what is passed is not known";

        // The type of a promoted parameter binds every write to the property too.
        var native =
            parameter.Modifiers == Modifiers.None
            && Signatures.MayChange(f, function)
            && f.MayDeclare(type, () => EveryCallPasses(f, function, parameter, type))
                ? speller.Native(type, isResult: false)
                : null;
        if (native is not null)
            f.Editor.Insert(parameter.Variable.Start, native + " ");
        var (variable, plain, precise) = ($"${parameter.Variable.Name}", speller.Plain(type), speller.Precise(type));
        var doc = f.File.Read(syntax!.Doc);
        var untyped = doc.All("param")
            .Where(tag => doc.Read(tag).Variable() == parameter.Variable.Name.Text)
            .Select(tag => doc.Text(tag.Body).Split('\r', '\n')[0].Trim())
            .FirstOrDefault();
        var editor = f.Editor.Docblock(syntax.Doc, syntax.Start);
        if (native is null)
            editor.Replace(
                line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries) is ["@param", var first, ..] && first == variable,
                $"@param {plain} {untyped ?? variable}"
            );
        if (precise != plain)
            editor.Add($"@psalm-param {precise} {variable}");
        return null;
    }

    public static string? CorrectDocblock(FileFixer f, Finding finding)
    {
        var parameters = f.BodyOf(f.FunctionAt(finding.Span.Start))?.Function!.Signature.Parameters ?? [];
        if (Array.Find(parameters, each => each.DocumentedSpan == finding.Span) is not { NativeType: { } native })
            return "the docblock is not that of one named function";
        f.Editor.Replace(finding.Span, f.SpellerAt(finding.Span.Start).Plain(native));
        return null;
    }

    private static bool EveryCallPasses(FileFixer f, FunctionSymbol function, ParameterSyntax parameter, PhpType type)
    {
        var reach = f.ReachOf(function);
        return reach.UnseenUse is null
            && !reach.Blind.Any()
            && (parameter.Default is null || Passes(f.ScopeAt(parameter.Start), parameter.Default))
            && reach.Named.All(access =>
                access.Node is CallExpr { IsFirstClassCallable: false } call
                && access.Scope.CalleesOf(call) is not null
                && call.Arguments.All(argument =>
                    !argument.Unpack && (Targets.ParameterFor(function, call, argument) != parameter || Passes(access.Scope, argument.Value))
                )
            );

        bool Passes(Scope scope, Expr value) => RuntimeTypes.Passes(scope.TypeOf(value), type, f.Codebase);
    }
}
