using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>The values of PHP's <c>Attribute::TARGET_*</c>.</summary>
[Flags]
internal enum AttributeTarget
{
    Class = 1,
    Function = 2,
    Method = 4,
    Property = 8,
    ClassConstant = 16,
    Parameter = 32,
}

internal static class Attributes
{
    private const int AnyTarget = 63;

    public static void Check(Checker c, AttributeSyntax[] attributes, AttributeTarget target)
    {
        foreach (AttributeSyntax attribute in attributes)
        {
            Recursion.Guard();
            Name name = attribute.Name.Resolved;
            var site = new CallSite(attribute.Arguments is [var first, ..] ? first.Value : new MissingExpr(), attribute.Arguments, attribute.Name)
            {
                CountSpan = attribute,
            };
            ClassSymbol? symbol = c.Symbols.Class(name);
            if (symbol is null && !IsBuiltIn(name))
                c.Report(IssueKind.UndefinedAttributeClass, attribute.Name, $"No attribute class is named {name}", name);
            if (symbol is not null)
            {
                c.Usage.UseClass(symbol, c.Body);
                CheckPlacement(
                    c,
                    attribute.Name,
                    symbol,
                    target,
                    isRepeat: Array.Find(attributes, other => other.Name.Resolved == name) != attribute
                );
                CheckArguments(c, site, symbol);
            }
            Invocations.Evaluate(c, site, null);
        }
    }

    /// <summary>Older PHP ignores these, so code that supports it may use them.</summary>
    private static bool IsBuiltIn(Name name) =>
        name.Folded.Text
            is "attribute"
                or "override"
                or "returntypewillchange"
                or "allowdynamicproperties"
                or "sensitiveparameter"
                or "deprecated"
                or "nodiscard";

    public static void CheckPlacement(Checker c, Span at, ClassSymbol symbol, AttributeTarget target, bool isRepeat)
    {
        AttributeTarget? only = !symbol.IsBuiltin
            ? null
            : symbol.Name.Text switch
            {
                "Attribute" or "AllowDynamicProperties" => AttributeTarget.Class,
                "SensitiveParameter" => AttributeTarget.Parameter,
                _ => target,
            };
        if ((only & target) > 0)
            return;
        AttributeSyntax? marker = Array.Find(symbol.Syntax.Attributes, each => each.Name.Resolved.Folded.Text == "attribute");
        long? flags = marker?.Arguments is [var given, ..] ? new ConstantEvaluator(TypeScope.Of(symbol)).Evaluate(given.Value).IntValue : AnyTarget;
        long repeatable = c.Symbols.Class(Name.Of("Attribute"))?.FindConstant(Name.Of("IS_REPEATABLE"))?.ValueType.IntValue ?? 64;
        string? fault =
            symbol.IsBuiltin ? "does not belong here"
            : marker is null ? "is not marked #[Attribute]"
            : (flags & (long)target) == 0 ? "is not meant for this kind of declaration"
            : isRepeat && (flags & repeatable) == 0 ? "is not repeatable"
            : WhyUnusable(symbol);
        if (fault is not null)
            c.Report(IssueKind.InvalidAttribute, at, $"{symbol} {fault}", symbol);
    }

    public static string? WhyUnusable(ClassSymbol symbol) =>
        symbol.Form != ClassKind.Class || symbol.IsAbstract ? "cannot be an attribute, as it cannot be instantiated"
        : symbol.FindMethod(Known.Construct)?.IsVisibleFrom(null) == false ? "cannot be an attribute, as its constructor is not public"
        : null;

    private static void CheckArguments(Checker c, CallSite site, ClassSymbol symbol)
    {
        if (symbol.FindMethod(Known.Construct) is not { } constructor)
            return;
        c.Usage.UseMethod(constructor, c.Body, usesResult: true);
        var callee = new Callee(constructor.Signature, null, new InstanceAtom(symbol.Name).SubstitutionFor(constructor.Owner!, c.Symbols))
        {
            Label = constructor,
        };
        Invocations.Call(c, site, callee);
    }
}
