using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Analysis;

internal static class MemberDuplicates
{
    public static void Check(Checker c, ClassSymbol symbol)
    {
        HashSet<Name> methods = [],
            properties = [],
            constants = [];
        foreach (Node member in symbol.Syntax.Members)
        {
            switch (member)
            {
                case MethodDeclaration method:
                    Claim(methods, method.Function.Name!.Name.Folded, IssueKind.DuplicateMethod, method);
                    foreach (ParameterSyntax parameter in method.Function.Parameters)
                        if (parameter.Modifiers != Modifiers.None)
                            Claim(properties, parameter.Variable.Name, IssueKind.DuplicateProperty, parameter);
                    break;
                case PropertyGroup group:
                    foreach (PropertyDeclaration property in group.Properties)
                        Claim(properties, property.Name.Name, IssueKind.DuplicateProperty, group);
                    break;
                case ClassConstantGroup group:
                    foreach (ConstantDeclaration constant in group.Constants)
                        Claim(constants, constant.Name.Name, IssueKind.DuplicateConstant, constant);
                    break;
                case EnumCaseDeclaration each:
                    Claim(
                        constants,
                        each.Name.Name,
                        symbol.FindConstant(each.Name.Name)!.IsEnumCase ? IssueKind.DuplicateEnumCase : IssueKind.DuplicateConstant,
                        each
                    );
                    break;
            }
        }

        void Claim(HashSet<Name> taken, Name name, IssueKind issue, Span span)
        {
            if (!taken.Add(name))
                c.Report(issue, span, $"{symbol} already declares {name}");
        }
    }
}
