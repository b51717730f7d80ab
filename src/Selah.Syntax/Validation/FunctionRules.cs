namespace Selah.Syntax;

/// <summary>The parameters and result of any function, method, closure or hook.</summary>
internal static class FunctionRules
{
    public static void Check(Validator v, FunctionSyntax function)
    {
        TypeRules.Check(v, function.ReturnType, TypePosition.Result);
        foreach (ParameterSyntax parameter in function.Parameters)
        {
            TypeRules.Check(v, parameter.Type, parameter.Modifiers == Modifiers.None ? TypePosition.Parameter : TypePosition.Property);
            v.RefuseIf(IsReserved(parameter.Variable), parameter.Variable, "$this and the superglobals cannot be parameters");
            v.RefuseIf(parameter.IsVariadic && parameter != function.Parameters[^1], parameter, "Only the last parameter can be variadic");
            v.RefuseIf(parameter is { IsVariadic: true, Default: not null }, parameter, "A variadic parameter cannot have a default");
            ConstantRules.Check(v, parameter.Default, allowsNew: true);
            if (parameter.Modifiers != Modifiers.None)
                CheckPromoted(v, function, parameter);
        }
        if (function.Parameters is [.., var last] && v.Source(new Span(last.End, function.End)).TrimStart(" \t\r\n"u8) is [(byte)',', ..])
            v.Needs(8, 0, last, "A comma after the last parameter");
    }

    public static bool IsReserved(Variable variable) =>
        variable.Name.Text is "this" or "GLOBALS" or "_GET" or "_POST" or "_COOKIE" or "_FILES" or "_SERVER" or "_ENV" or "_REQUEST" or "_SESSION";

    private static void CheckPromoted(Validator v, FunctionSyntax function, ParameterSyntax parameter)
    {
        v.Needs(8, 0, parameter, "A promoted property");
        if (function.Name?.Name.Folded.Text != "__construct" || function.Body is null || v.Class is null)
            v.Refuse(parameter, "Only a constructor with a body can promote a parameter");
        v.RefuseIf(parameter.IsVariadic, parameter, "A variadic parameter cannot be promoted");
        if (parameter.Modifiers.HasFlag(Modifiers.Final))
            v.Needs(8, 5, parameter, "A final promoted property");
        ClassRules.CheckProperty(v, parameter.Modifiers & ~Modifiers.Final, parameter.Type, parameter);
    }
}
