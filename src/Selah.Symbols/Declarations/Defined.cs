using Selah.Syntax;

namespace Selah.Symbols;

internal sealed record DefinedConstant(Name Name, FileDeclarations File, Expr Value, DocComment? Doc, bool IsRedefined = false);

/// <summary>What <c>const</c>, <c>define</c> and <c>class_alias</c> declare.</summary>
internal static class Defined
{
    public static IEnumerable<DefinedConstant> ConstantsIn(FileDeclarations file)
    {
        foreach (ConstStatement statement in file.Tree.Constants)
        {
            foreach (ConstantDeclaration each in statement.Constants)
                yield return new(each.Name.Name, file, each.Value, statement.Docs.LastOrDefault());
        }
        foreach ((Name name, Expr value) in Calls(file, "define"))
            yield return new(name, file, value, null);
    }

    public static IEnumerable<(Name Alias, Name Target)> AliasesIn(FileDeclarations file)
    {
        foreach ((Name target, Expr second) in Calls(file, "class_alias"))
            if (NameIn(second) is { } alias)
                yield return (alias, target);
    }

    private static IEnumerable<(Name First, Expr Second)> Calls(FileDeclarations file, string function)
    {
        foreach (FunctionCall call in file.Tree.DeclaringCalls)
        {
            if (call is not { Callee: NameRef callee, Arguments: [var first, var second, ..] })
                continue;
            if (callee.Global.Folded.Text == function && NameIn(first.Value) is { } name)
                yield return (name, second.Value);
        }
    }

    private static Name? NameIn(Expr expr) =>
        expr switch
        {
            StringLiteral literal => Name.Of(literal.Value.TrimStart('\\')),
            ClassConstantFetch { Class: NameRef name, Name: Identifier { Name.Folded.Text: "class" } } => name.Resolved,
            Binary { Operator: BinaryOperator.Concat, Left: MagicConstant { Which: MagicKind.Namespace } space, Right: StringLiteral rest } =>
                Name.Of((space.Scope.Namespace + rest.Value).TrimStart('\\')),
            _ => null,
        };
}
