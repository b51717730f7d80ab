namespace Selah.Syntax;

internal static class StatementRules
{
    public static void Check(Validator v, Statement statement)
    {
        switch (statement)
        {
            case ExpressionStatement { Expression: Throw thrown }:
                v.Permit(thrown);
                break;
            case ForeachStatement loop:
                WriteRules.CheckTarget(v, loop.Value);
                if (loop.Key is not null)
                    WriteRules.CheckTarget(v, loop.Key);
                break;
            case UnsetStatement unset:
                foreach (Expr target in unset.Targets)
                    v.RefuseIf(IsThis(target) || WriteRules.IsNullsafe(target), target, "This cannot be unset");
                break;
            case GlobalStatement global:
                v.RefuseIf(Array.Exists(global.Variables, IsThis), global, "$this cannot be a global variable");
                break;
            case StaticStatement declared:
                CheckStatics(v, declared);
                break;
            case SwitchStatement choice:
                foreach (SwitchCase again in choice.Cases.Where(each => each.Value is null).Skip(1))
                    v.Refuse(again, "A switch can have only one default");
                break;
            case TryStatement attempt:
                v.RefuseIf(attempt is { Catches: [], Finally: null }, attempt, "try needs a catch or a finally");
                foreach (CatchClause clause in attempt.Catches.Where(each => each.Variable is null))
                    v.Needs(8, 0, clause.Types[0], "A catch without a variable");
                break;
            case ConstStatement constants:
                CheckConstants(v, constants);
                break;
            case UseStatement:
                v.RefuseIf(v.Function is not null, statement, "An import cannot stand inside a function");
                break;
            case FunctionStatement { Function.Name: { Name.Folded.Text: "__autoload" } name } when v.Version.AtLeast(8, 0):
                v.Refuse(name, "__autoload is gone since PHP 8.0; use spl_autoload_register");
                break;
        }
    }

    private static bool IsThis(Expr expr) => expr is Variable { Name.Text: "this" };

    private static void CheckStatics(Validator v, StaticStatement statement)
    {
        foreach (StaticVariable each in statement.Variables)
        {
            v.RefuseIf(IsThis(each.Variable), each, "$this cannot be a static variable");
            if (!v.Version.AtLeast(8, 3))
                ConstantRules.Check(v, each.Default, allowsNew: true);
        }
    }

    private static void CheckConstants(Validator v, ConstStatement statement)
    {
        v.RefuseIf(v.Function is not null, statement, "const cannot stand inside a function; use define");
        foreach (ConstantDeclaration constant in statement.Constants)
        {
            v.RefuseIf(constant.Name.Name.Folded.Text is "true" or "false" or "null", constant.Name, "This constant is built in");
            ConstantRules.Check(v, constant.Value, allowsNew: true);
        }
    }
}
