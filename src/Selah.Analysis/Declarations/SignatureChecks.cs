using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>Whether a function's parameters, defaults, native types and docblock agree with each other.</summary>
internal static class SignatureChecks
{
    /// <param name="isTypedByUse">A closure whose parameters may take their types from where it is passed.</param>
    public static void Check(Checker c, FunctionSymbol function, Parameter[] parameters, bool isTypedByUse)
    {
        FunctionSyntax syntax = function.Syntax!;
        Signature signature = function.Signature;
        if (!function.IsStubbed)
            CheckDocblock(c, function, isTypedByUse);
        Attributes.Check(c, syntax.Attributes, function.Owner is null ? AttributeTarget.Function : AttributeTarget.Method);
        for (int i = 0; i < syntax.Parameters.Length; i++)
        {
            ParameterSyntax each = syntax.Parameters[i];
            if (Array.FindIndex(syntax.Parameters, other => other.Variable.Name == each.Variable.Name) < i)
                c.Report(IssueKind.DuplicateParam, each, $"There is already a parameter ${each.Variable.Name}");
            CheckParameter(c, function, each, parameters[i], isTypedByUse);
        }
        if (syntax.ReturnType is { } hint)
            WrittenTypes.CheckHint(c, hint);
        if (signature is { NativeReturn: { } native, DocumentedReturn: { } documented } && !Agrees(c, documented, native))
        {
            int mark = c.Issues.Mark;
            c.Report(
                IssueKind.MismatchingDocblockReturnType,
                signature.ReturnSpan,
                $"The docblock returns {documented}, which the declared {native} does not allow",
                finer: Conformity.IsLooseIterable(documented, native)
                    || documented.Atoms.Any(atom => atom is InstanceAtom named && c.Symbols.Class(named.Class) is null)
            );
            c.GiveUpAfter(syntax.ReturnType!, mark);
        }
        if (
            syntax.ReturnType is not null
            && function.Owner is not null
            && (function.Name.Folded.Text is "__construct" or "__destruct" || (function.Name.Folded == Known.Clone && !c.Version.AtLeast(8, 0)))
        )
        {
            c.Report(IssueKind.MethodSignatureMustOmitReturnType, syntax, $"{function} cannot declare a return type");
        }
    }

    /// <summary>Whether a docblock type stays within the native type.</summary>
    public static bool Agrees(Checker c, PhpType documented, PhpType native) =>
        c.Types.Fits(
            Substitution.ToBounds(
                documented.Map(atom =>
                    atom is DerivedAtom derived
                        ? (derived.How is Derivation.KeyOf or Derivation.ValueOf ? Derivations.UpperBound(derived, c.Types) : PhpType.Mixed)
                        : null
                ),
                c.Symbols
            ),
            Substitution.ToBounds(native, c.Symbols).Map(Loosen),
            out Misfit misfit,
            Kinds.Mixed
        ) || misfit.HasFlag(Misfit.FromMixed);

    /// <summary>A docblock often says <c>self</c> for <c>static</c>, and <c>callable</c> to give a <c>Closure</c> a signature.</summary>
    private static PhpType? Loosen(Atom atom) =>
        atom is InstanceAtom { IsStatic: true } late ? late with { IsStatic = false }
        : atom.Kind == Kinds.Closure ? PhpType.Callable
        : null;

    /// <summary>Where the docblock only repeats a native type.</summary>
    private static Span[] EnforcedSpans(Signature signature)
    {
        Span[] spans = signature.Notes.Types.Count == 0 ? [] : new Span[signature.Parameters.Length + 1];
        for (int i = 0; i < spans.Length; i++)
        {
            spans[i] =
                i < signature.Parameters.Length ? (signature.Parameters[i].Type.FromDocblock ? default : signature.Parameters[i].DocumentedSpan)
                : signature.Return?.FromDocblock == false ? signature.ReturnSpan
                : default;
        }

        return spans;
    }

    private static void CheckDocblock(Checker c, FunctionSymbol function, bool isTypedByUse)
    {
        FunctionSyntax syntax = function.Syntax!;
        WrittenTypes.CheckNotes(
            c,
            function.Signature.Notes,
            faultsAt: c.FirstLine(syntax),
            typesAt: null,
            excused: WrittenTypes.NamesMissingClass(c, function.Signature.NativeReturn) ? function.Signature.ReturnSpan : null,
            EnforcedSpans(function.Signature)
        );
        foreach (DocProblem problem in function.Signature.Notes.Problems)
        {
            if (problem.Fault != DocFault.UnknownParameter || isTypedByUse)
                continue;
            bool mayBeMisspelt = Array.Exists(function.Signature.Parameters, each =>
                each.DocumentedType is null && each.NativeType is null or { Kinds: Kinds.Array }
            );
            if (mayBeMisspelt)
                c.Report(IssueKind.InvalidDocblockParamName, problem.Span, $"In {function}, {problem.Message}");
            else if (c.Settings.FindUnusedCode && !syntax.ReadsArguments)
                c.Report(IssueKind.UnusedDocblockParam, problem.Span, $"In {function}, {problem.Message}");
        }
        foreach (TemplateParameter template in function.Doc.Has("template") ? function.Signature.Templates : [])
        {
            if (function.Declarer?.Templates.Any(each => each.Atom.Name == template.Atom.Name) == true)
                c.Report(IssueKind.InvalidDocblock, c.FirstLine(syntax), $"{template.Atom} is already a template of {function.Declarer}");
            WrittenTypes.CheckTemplateName(c, template, function.Doc, syntax);
        }
        foreach (DocTag tag in function.Doc.Tags)
        {
            if (syntax.Name is not null && (tag.Name == "var" || tag is { Name: "import-type", Prefix: TagPrefix.Psalm }))
                c.Report(IssueKind.PossiblyInvalidDocblockTag, tag.Span, $"@{tag.Name} has no meaning on a function");
            if (syntax.Name is null && tag.Name == "template" && syntax.Parameters.Length == 0)
                c.Report(IssueKind.InvalidDocblock, syntax, "A template needs a parameter to be inferred from");
            if (tag is { Name: "internal", Prefix: TagPrefix.Psalm, Body.Length: 0 })
                c.Report(IssueKind.InvalidDocblock, c.FirstLine(syntax), "@psalm-internal needs a namespace");
        }
    }

    private static void CheckParameter(Checker c, FunctionSymbol function, ParameterSyntax syntax, Parameter parameter, bool isTypedByUse)
    {
        Attributes.Check(
            c,
            syntax.Attributes,
            syntax.Modifiers == Modifiers.None ? AttributeTarget.Parameter : AttributeTarget.Parameter | AttributeTarget.Property
        );
        if (syntax.Type is { } hint)
        {
            using (c.Issues.Excusing(WrittenTypes.NamesMissingClass(c, parameter.DocumentedType)))
                WrittenTypes.CheckHint(c, hint, syntax.Modifiers == Modifiers.None ? null : c.FirstLine(syntax));
        }
        if (parameter.DeclaredType is null && !isTypedByUse && function.Signature.DocumentedReturn?.Has(Kinds.Derived) != true)
        {
            c.Report(
                function.Syntax!.Name is null ? IssueKind.MissingClosureParamType : IssueKind.MissingParamType,
                syntax.Variable,
                $"${parameter.Name} has no declared type"
            );
        }
        if (parameter is { NativeType: { } native, DocumentedType: { } documented } && !Agrees(c, documented, native))
        {
            c.Report(
                IssueKind.MismatchingDocblockParamType,
                parameter.DocumentedSpan,
                $"The docblock makes ${parameter.Name} {documented}, which the declared {native} does not allow",
                finer: Conformity.IsLooseIterable(documented, native)
            );
        }
        if (function is { IsStatic: true, Declarer: { Form: not ClassKind.Trait } declarer } && parameter.DocumentedType is { IsOpen: true } open)
            foreach (
                TemplateParameter template in declarer.Templates.Where(each =>
                    TypeParts.Contains(open, atom => (atom as TemplateAtom)?.Id == each.Atom.Id)
                )
            )
                c.Report(
                    IssueKind.UndefinedDocblockClass,
                    parameter.DocumentedSpan,
                    $"{template.Atom} belongs to an instance of {declarer}, and a static method has none",
                    template.Atom,
                    finer: !open.Has(Kinds.Template)
                );
        if (parameter.NativeType is { IsNever: true })
            c.Report(IssueKind.ParadoxicalCondition, syntax.Type!, $"No value is of type never, so {function} cannot be called");
        if (syntax.Default is null)
            return;
        PhpType fallback = c.Check(syntax.Default),
            wanted = Substitution.ToBounds(parameter.Type, c.Symbols);
        bool namesCallable = parameter.NativeType?.Without(Kinds.Null).Kinds == Kinds.Callable && fallback.Has(Kinds.String | Kinds.Array);
        if (namesCallable || (!fallback.HasMixed && !c.Types.Fits(fallback, wanted, out _, Kinds.Null)))
        {
            c.Report(
                IssueKind.InvalidParamDefault,
                parameter.DocumentedType is null ? syntax.Type?.Span ?? syntax.Span : parameter.DocumentedSpan,
                $"The default of ${parameter.Name} is {fallback}, but should be {wanted}"
            );
        }
    }
}
