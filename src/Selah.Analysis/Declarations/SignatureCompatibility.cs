using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>Whether a method can stand in for the one that it overrides, its guide: as PHP sees it, and by the docblocks.</summary>
internal static class SignatureCompatibility
{
    public static void Check(Checker c, FunctionSymbol method, FunctionSymbol guide)
    {
        FunctionSyntax syntax = method.Syntax!;
        bool enforcedConstructor = method.IsConstructor && guide.IsAbstract;
        if (guide.Modifiers.HasFlag(Modifiers.Final) || (guide.Owner!.IsFinal && !method.IsConstructor))
            c.Report(IssueKind.MethodSignatureMismatch, syntax, $"{guide} is final", method);
        if (method.IsConstructor && !enforcedConstructor && !guide.Owner!.Inherits("consistent-constructor"))
            return;
        IssueKind mismatch = method.IsConstructor ? IssueKind.ConstructorSignatureMismatch : IssueKind.MethodSignatureMismatch;

        if (MethodOverrides.Secrecy(method) > MethodOverrides.Secrecy(guide) && guide.Owner!.Form != ClassKind.Trait)
            c.Report(IssueKind.OverriddenMethodAccess, syntax, $"{method} is less visible than {guide}", method);
        if (method.IsStatic != guide.IsStatic)
            c.Report(IssueKind.MethodSignatureMismatch, syntax, $"{method} and {guide} must both be static, or neither", method);
        if (method.IsAbstract && !guide.IsAbstract && method.Declarer == method.Owner)
            c.Report(IssueKind.MethodSignatureMismatch, syntax, $"{method} cannot be abstract, as {guide} is not", method);
        if (guide.Syntax?.ReturnsReference == true && !syntax.ReturnsReference)
            c.Report(IssueKind.MethodSignatureMismatch, Blame(c, guide, syntax), $"{method} must return by reference, as {guide} does", method);
        if (method.Doc.Has("no-named-arguments") && !guide.Doc.Has("no-named-arguments") && !guide.Owner!.Doc.Has("no-named-arguments"))
            c.Report(IssueKind.MethodSignatureMismatch, method.NameSpan, $"{method} must take named arguments, as {guide} does", method);
        if (method.Purity > guide.DeclaredPurity && guide.DeclaredPurity < guide.Owner!.Purity && !guide.IsBuiltin && !method.IsConstructor)
        {
            c.Report(
                IssueKind.ImmutableDependency,
                method.NameSpan,
                $"{guide} is {Effects.Describe(guide.DeclaredPurity)}, so {method} must be declared so too"
            );
        }
        CheckNativeReturn(c, method, guide, mismatch);
        CheckNativeParameters(c, method, guide, mismatch);
        CheckDocumented(c, method, guide);
    }

    /// <summary>It is the class that promises to implement an interface.</summary>
    private static Span Blame(Checker c, FunctionSymbol guide, Span method) =>
        guide.Owner!.Form == ClassKind.Interface && c.Body.Self is { Form: not ClassKind.Interface } self && self.File == c.File
            ? self.NameSpan
            : method;

    private static PhpType AsSeenBy(Checker c, FunctionSymbol method, FunctionSymbol guide, PhpType type)
    {
        ClassSymbol owner = c.Body.Self is { } self && self.IsA(method.Owner!) ? self : method.Owner!;
        if (guide.Owner!.Form == ClassKind.Trait)
            type = type.Map(atom => atom is InstanceAtom own && own.Class == guide.Owner.Name ? own with { Class = owner.Name } : (PhpType?)null);
        Substitution substitution = owner.SubstitutionFor(guide.Owner);
        substitution.Static = owner.ThisType;

        // A method's own templates are compared by their bounds.
        for (int i = 0; i < guide.Signature.Templates.Length; i++)
        {
            TemplateAtom theirs = guide.Signature.Templates[i].Atom;
            substitution.Bind(theirs.Id, Substitution.ToBounds(substitution.Apply(theirs.Bound), c.Symbols));
        }
        return Derivations.Flatten(substitution.Apply(type), c.Types);
    }

    private static void CheckNativeReturn(Checker c, FunctionSymbol method, FunctionSymbol guide, IssueKind mismatch)
    {
        PhpType? own = method.Signature.NativeReturn;
        if (guide.IsBuiltin && own is null)
        {
            if (
                c.Version.AtLeast(8, 1)
                && guide.Signature.Return is not null
                && !OptsOutOfReturnType(method)
                && !method.IsConstructor
                && method.Name.Folded != Known.ToText
                && guide.Owner!.Name.Text != "Serializable"
            )
            {
                c.Report(
                    IssueKind.MethodSignatureMustProvideReturnType,
                    method.NameSpan,
                    $"{method} needs a return type, as {guide} has one, or else #[ReturnTypeWillChange]"
                );
            }
            return;
        }
        if (guide.Signature.NativeReturn is not { } declared || guide.IsBuiltin)
            return;
        PhpType promised = AsSeenBy(c, method, guide, declared);
        own = own is null ? null : AsSeenBy(c, method, method, own);
        bool compatible =
            own is not null
            && c.Types.IsSubtype(own, promised)
            && (own.Kinds == Kinds.Void) == (promised.Kinds == Kinds.Void) | own.IsNever
            && (c.Version.AtLeast(7, 4) || c.Types.IsSubtype(promised.Without(Kinds.Null), own) || promised.Kinds == Kinds.Iterable);
        if (!compatible && AllKnown(c, own))
            c.Report(
                mismatch,
                Blame(c, guide, guide.Owner!.Form == ClassKind.Trait ? c.FirstLine(method.Syntax!) : method.NameSpan),
                $"{method} returns {own?.ToString() ?? "anything"}, but {guide} promises {promised}",
                method
            );
    }

    private static bool OptsOutOfReturnType(FunctionSymbol method) =>
        Array.Exists(method.Attributes, each => each.Name.Resolved.Folded.Text == "returntypewillchange");

    private static bool AllKnown(Checker c, PhpType? type) =>
        type is null || type.Atoms.All(atom => atom is not InstanceAtom instance || c.Symbols.Class(instance.Class) is { Lineage.Missing: null });

    private static void CheckNativeParameters(Checker c, FunctionSymbol method, FunctionSymbol guide, IssueKind mismatch)
    {
        Parameter[] theirs = guide.Signature.Parameters;
        bool enforcedByInterface = method.IsConstructor && guide.Owner!.Form == ClassKind.Interface;
        for (int i = 0; i < theirs.Length; i++)
        {
            if (method.Signature.At(i) is not { } own)
            {
                c.Report(
                    mismatch,
                    Blame(c, guide, c.FirstLine(method.Syntax!)),
                    $"{method} lacks the parameter ${theirs[i].Name} of {guide}",
                    method
                );
                return;
            }
            if (own.ByReference != theirs[i].ByReference)
                c.Report(mismatch, own.Span, $"${own.Name} must be passed in the same way as in {guide}", method);
            PhpType passed = AsSeenBy(c, method, guide, theirs[i].NativeType ?? PhpType.Mixed);
            if (
                own.NativeType is { } takes
                && !(guide.IsBuiltin && (theirs[i].NativeType is null || !c.Version.AtLeast(8, 0)))
                && !c.Types.IsSubtype(passed, takes)
                && AllKnown(c, passed)
            )
            {
                bool fromTrait = guide.Owner!.Form == ClassKind.Trait && !c.Version.AtLeast(8, 0);
                c.Report(
                    fromTrait ? IssueKind.TraitMethodSignatureMismatch : mismatch,
                    own.Span,
                    $"${own.Name} takes {takes}, but callers of {guide} may pass {passed}",
                    method
                );
            }
            bool namesMatter =
                c.Settings.AllowNamedArgumentCalls
                && (method.IsConstructor || !method.Name.Text.StartsWith("__", StringComparison.Ordinal))
                && !own.IsVariadic
                && !(guide.IsBuiltin && !c.Version.AtLeast(8, 0))
                && !guide.Doc.Has("no-named-arguments")
                && !guide.Owner!.Doc.Has("no-named-arguments")
                && guide == method.Overridden().LastOrDefault()
                && !method.Overridden().Any(each => each.IsBuiltin && each.Signature.At(i)?.Name == own.Name);
            if (own.Name != theirs[i].Name && namesMatter)
                c.Report(
                    IssueKind.ParamNameMismatch,
                    own.Span,
                    $"${own.Name} is ${theirs[i].Name} in {guide}, which breaks calls with named arguments",
                    method,
                    finer: guide.IsBuiltin ? guide.Owner!.Form == ClassKind.Class : enforcedByInterface
                );
        }
        if (method.Signature.Parameters.Count(each => !each.IsOptional) > theirs.Count(each => !each.IsOptional))
            c.Report(mismatch, Blame(c, guide, c.FirstLine(method.Syntax!)), $"{method} requires more arguments than {guide}", method);
    }

    public static void CheckDocumented(Checker c, FunctionSymbol method, FunctionSymbol guide)
    {
        (Signature own, Signature theirs) = (method.Signature, guide.Signature);
        if (own.DocumentedReturn is not null && theirs.Return is not null && !method.IsConstructor)
        {
            PhpType given = AsSeenBy(c, method, method, own.Return!),
                promised = AsSeenBy(c, method, guide, theirs.Return);
            // A bare `static` says nothing of type arguments.
            if (theirs.Return.Single is InstanceAtom { IsStatic: true, Arguments: [] } && own.Return!.Single is InstanceAtom { IsStatic: true })
                given = promised;
            // ArrayAccess lets any offsetGet answer null for a missing offset.
            if (!c.Types.Fits(given, promised, out Misfit misfit, method.Name.Folded.Text == "offsetget" ? Kinds.Null : Kinds.None))
            {
                c.Report(
                    misfit.HasFlag(Misfit.Wider) ? IssueKind.LessSpecificImplementedReturnType : IssueKind.ImplementedReturnTypeMismatch,
                    own.ReturnSpan,
                    $"{method} returns {given}, but {guide} promises {promised}",
                    method,
                    finer: (guide.IsBuiltin && (misfit.HasFlag(Misfit.Wider) || OptsOutOfReturnType(method)))
                        || (given.HasMixed && !given.IsMixed)
                        || Conformity.IsLooseIterable(given, promised)
                        || (promised.IsOpen && c.Types.Fits(given, Substitution.ToBounds(promised, c.Symbols)))
                );
            }
        }
        for (int i = 0; i < Math.Min(own.Parameters.Length, theirs.Parameters.Length); i++)
        {
            if (own.Parameters[i].DocumentedType is null || theirs.Parameters[i].DeclaredType is null)
                continue;
            PhpType takes = AsSeenBy(c, method, method, own.Parameters[i].Type),
                passed = AsSeenBy(c, method, guide, theirs.Parameters[i].Type);
            if (c.Types.Fits(passed, takes, out Misfit misfit))
                continue;
            bool narrower = misfit.HasFlag(Misfit.Wider) || c.Types.Fits(takes, passed);
            if (narrower && guide.IsBuiltin)
                continue;
            c.Report(
                narrower ? IssueKind.MoreSpecificImplementedParamType : IssueKind.ImplementedParamTypeMismatch,
                method.Syntax is null ? WrittenTypes.TagSpan(c, method.NameSpan) : own.Parameters[i].Span,
                $"${own.Parameters[i].Name} takes {takes}, but callers of {guide} may pass {passed}",
                method,
                finer: Conformity.IsLooseIterable(passed, takes) || (guide.IsBuiltin && c.Types.Fits(passed.Without(Kinds.Null), takes))
            );
        }
    }
}
