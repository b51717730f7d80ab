using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>Which methods a class must have, and which declarations each has to be compatible with.</summary>
internal static class MethodOverrides
{
    public static int Secrecy(IMember member) =>
        member.Modifiers.HasFlag(Modifiers.Private) ? 2
        : member.Modifiers.HasFlag(Modifiers.Protected) ? 1
        : 0;

    public static void CheckClass(Checker c, ClassSymbol symbol)
    {
        if (symbol.Form == ClassKind.Trait)
            return;
        foreach (FunctionSymbol tagged in symbol.Magic.Methods.Values)
        {
            if (symbol.FindMethod(tagged.Name) is not { IsConstructor: false } real)
                continue;
            if (real.Owner != symbol)
                SignatureCompatibility.CheckDocumented(c, tagged, real);
            else if (
                tagged
                    .Signature.Parameters.Zip(real.Signature.Parameters)
                    .Any(pair =>
                        pair is ({ DocumentedType: { } documented }, { NativeType: { } native }) && !SignatureChecks.Agrees(c, documented, native)
                    )
            )
            {
                c.Report(
                    IssueKind.MismatchingDocblockParamType,
                    tagged.NameSpan,
                    $"The @method tag gives {real} a parameter type that its declaration does not allow"
                );
            }
        }
        foreach (ClassSymbol ancestor in symbol.Lineage.LookupOrder)
        {
            if (ancestor.Form == ClassKind.Class && !ancestor.IsAbstract && ancestor != symbol)
                continue;
            foreach (FunctionSymbol required in ancestor.Members.Methods.Values)
                if (required.IsAbstract)
                    CheckImplemented(c, symbol, required);
            foreach (PropertySymbol required in ancestor.Members.Properties.Values)
                if (ancestor.Form == ClassKind.Interface || required.Modifiers.HasFlag(Modifiers.Abstract))
                    CheckImplemented(c, symbol, required);
        }
        foreach (ClassSymbol trait in symbol.Lineage.Direct.Where(each => each.Form == ClassKind.Trait))
        {
            foreach (FunctionSymbol required in trait.Members.Methods.Values.Where(method => method.IsAbstract))
            {
                if (symbol.FindMethod(required.Name) is { } own && own.Declarer != required.Declarer && own.File == c.File)
                    SignatureCompatibility.Check(c, own, required);
            }
        }
    }

    private static void CheckImplemented(Checker c, ClassSymbol symbol, PropertySymbol required)
    {
        if (symbol.IsAbstract || symbol.Form != ClassKind.Class || required.IsBuiltin || symbol.FindProperty(required.Name) != required)
            return;
        IssueKind issue = required.Owner.Form == ClassKind.Interface ? IssueKind.UnimplementedInterfaceMethod : IssueKind.UnimplementedAbstractMethod;
        c.Report(issue, symbol.NameSpan, $"{symbol} does not declare {required}", required);
    }

    private static void CheckImplemented(Checker c, ClassSymbol symbol, FunctionSymbol required)
    {
        FunctionSymbol found = symbol.FindMethod(required.Name)!;
        bool fromInterface = required.Owner!.Form == ClassKind.Interface;
        bool suppliedByPhp = symbol.Form == ClassKind.Enum && required.IsBuiltin && required.Owner.IsA(Known.UnitEnum.Folded);
        if (
            found == required
            && !symbol.IsAbstract
            && symbol.Form != ClassKind.Interface
            && !suppliedByPhp
            && !(symbol.Parent is { IsAbstract: false } parent && parent.IsA(required.Owner))
        )
        {
            c.Report(
                fromInterface ? IssueKind.UnimplementedInterfaceMethod : IssueKind.UnimplementedAbstractMethod,
                symbol.NameSpan,
                $"{symbol} does not implement {required}",
                required
            );
        }

        // An inherited method meets this interface for the first time here.
        if (fromInterface && found.Owner != symbol && !found.IsAbstract && !found.Owner!.IsA(required.Owner) && found.File == c.File)
            SignatureCompatibility.Check(c, found, required);
    }

    public static void CheckMethod(Checker c, FunctionSymbol method)
    {
        FunctionSyntax syntax = method.Syntax!;
        bool overrides = false,
            sawParent = false;
        foreach (FunctionSymbol guide in method.Overridden())
        {
            overrides = true;
            if (guide.Owner!.Form != ClassKind.Interface && sawParent)
                continue;
            sawParent |= guide.Owner.Form != ClassKind.Interface;
            if (method.Name == syntax.Name!.Name)
                SignatureCompatibility.Check(c, method, guide);
        }
        overrides |= method.Owner!.Lineage.Direct.Any(each => each.Form == ClassKind.Trait && each.FindMethod(method.Name) is { IsAbstract: true });
        if (
            method.IsConstructor
            && !overrides
            && method.Owner.Parent?.Inherits("consistent-constructor") == true
            && Array.Exists(method.Signature.Parameters, each => !each.IsOptional)
        )
        {
            c.Report(IssueKind.ConstructorSignatureMismatch, syntax, $"{method} requires arguments, but its parent is built without any", method);
        }
        AttributeSyntax? marker = Array.Find(syntax.Attributes, attribute => attribute.Name.Resolved.Folded.Text == "override");
        if (marker is not null && (!overrides || (method.IsConstructor && !method.Overridden().Any(each => each.IsAbstract))))
            c.Report(IssueKind.InvalidOverride, c.FirstLine(syntax), $"{method} is marked #[Override], but overrides nothing", method);
        bool isImplicit =
            method.Name.Folded == Known.ToText
            && method.Overridden().All(each => each.Owner!.Name == Known.Stringable)
            && !Array.Exists(method.Owner.Syntax.Interfaces, each => each.Resolved == Known.Stringable);
        if (
            marker is null
            && overrides
            && c.Settings.EnsureOverrideAttribute
            && !method.IsConstructor
            && !isImplicit
            && method.Declarer == method.Owner
        )
        {
            c.Report(
                IssueKind.MissingOverrideAttribute,
                c.FirstLine(syntax),
                $"{method} overrides a method, so it should be marked #[Override]",
                method,
                finer: method.Name.Folded == Known.ToText && !Array.Exists(method.Owner.Syntax.Interfaces, each => each.Resolved == Known.Stringable)
            );
        }
        if (method.Modifiers.HasFlag(Modifiers.Private | Modifiers.Final) && !method.IsConstructor && method.Declarer == method.Owner)
            c.Report(IssueKind.PrivateFinalMethod, syntax, $"{method} is private, so final adds nothing", method);
        CheckVariance(c, method);
    }

    /// <summary>A covariant template must not be taken in, unless nothing can be stored.</summary>
    private static void CheckVariance(Checker c, FunctionSymbol method)
    {
        if (method.IsConstructor || method.IsStatic || method.DeclaredPurity <= Purity.ReadsSelf)
            return;
        foreach (TemplateParameter template in method.Declarer!.Templates.Where(each => each.Variance == Variance.Covariant))
        {
            bool IsInvariantUse(Atom atom) =>
                atom is InstanceAtom instance
                && c.Symbols.Class(instance.Class) is { } generic
                && generic
                    .Templates.Zip(instance.Arguments)
                    .Any(pair => pair.First.Variance == Variance.Invariant && (pair.Second.Single as TemplateAtom)?.Id == template.Atom.Id);
            if (method.Signature.DocumentedReturn is { } result && TypeParts.Contains(result, IsInvariantUse))
            {
                c.Report(
                    IssueKind.InvalidTemplateParam,
                    method.Signature.ReturnSpan,
                    $"{template.Atom} is covariant, so it cannot be an invariant type argument"
                );
            }
            foreach (Parameter parameter in method.Signature.Parameters)
            {
                if (
                    parameter.DocumentedType?.Without(Kinds.Callable | Kinds.Closure) is { } type
                    && TypeParts.Contains(type, atom => atom is TemplateAtom used && used.Id == template.Atom.Id)
                )
                {
                    c.Report(
                        IssueKind.InvalidTemplateParam,
                        parameter.DocumentedSpan,
                        $"{template.Atom} is covariant, so it cannot be the type of an input",
                        finer: !type.Has(Kinds.Template | Kinds.Array) && !TypeParts.Contains(type, IsInvariantUse)
                    );
                }
            }
        }
    }
}
