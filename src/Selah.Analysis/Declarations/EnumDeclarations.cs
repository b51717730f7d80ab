using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

internal static class EnumDeclarations
{
    public static void Check(Checker c, ClassSymbol symbol)
    {
        if (symbol.Form != ClassKind.Enum)
            return;
        PhpType? backing = symbol.Syntax.BackingType is { } hint ? NativeTypes.Resolve(hint, c.Body.Scope) : null;
        if (backing is { Kinds: not (Kinds.Int or Kinds.String) })
            c.Report(IssueKind.InvalidEnumBackingType, symbol.Syntax.BackingType!, $"An enum is backed by int or string, not by {backing}");
        var values = new HashSet<PhpType>();
        foreach (EnumCaseDeclaration each in symbol.Syntax.Members.OfType<EnumCaseDeclaration>())
        {
            Attributes.Check(c, each.Attributes, AttributeTarget.ClassConstant);
            PhpType? value = each.Value is null ? null : c.Check(each.Value);
            if (value is null != backing is null)
                c.Report(IssueKind.InvalidEnumCaseValue, each, $"A case of {symbol} must {(backing is null ? "not have" : "have")} a value");
            else if (value is { HasMixed: false } && !c.Types.IsSubtype(value, backing!))
                c.Report(IssueKind.InvalidEnumCaseValue, each, $"The value of {each.Name.Name} should be {backing}, but is {value}");
            else if (value is not null && Narrower.IsOneValue(value) && !values.Add(value))
                c.Report(IssueKind.DuplicateEnumCaseValue, each, $"Another case already has the value {value}");
        }
        foreach (PropertySymbol property in symbol.Members.Properties.Values)
        {
            c.Report(IssueKind.NoEnumProperties, property.Declarer == symbol ? property.NameSpan : symbol.NameSpan, "An enum cannot have properties");
        }
        foreach (FunctionSymbol method in symbol.Members.Methods.Values.Where(method => method.Declarer == symbol))
        {
            string name = method.Name.Folded.Text;
            bool isMagic = name.StartsWith("__", StringComparison.Ordinal) && name is not ("__call" or "__callstatic" or "__invoke");
            if (isMagic || name == "cases" || (backing is not null && name is "from" or "tryfrom"))
                c.Report(IssueKind.InvalidEnumMethod, method.NameSpan, $"An enum cannot declare {method.Name}", method);
        }
    }
}
