using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>Strings and arrays that name a function, a method or a class.</summary>
internal static class CallableValues
{
    /// <summary>Where a callable or a class name is wanted, what a literal names must exist. Returns the type with <c>self</c> and class names made out.</summary>
    public static PhpType CheckNames(Checker c, PhpType given, PhpType wanted, Expr value) => given.Map(atom =>
    {
        if (atom is StringAtom { Value: { Length: > 0 } text } && wanted.Has(Kinds.ClassString) && !wanted.Has(Kinds.String | Kinds.Callable) && value is StringLiteral)
        {
            ClassNames.Require(c, Name.Of(text.TrimStart('\\')), value);
        }
        if (value is ArrayLiteral list && wanted.Find<ArrayAtom>()?.Values.Kinds == Kinds.ClassString)
        {
            foreach (StringLiteral name in list.Items.Select(item => item?.Value).OfType<StringLiteral>()) ClassNames.Require(c, Name.Of(name.Value.TrimStart('\\')), name);
        }
        if (!wanted.Has(Kinds.Callable) || wanted.Has(atom.Kind) || !atom.Is(Kinds.String | Kinds.Array)) return null;
        return Resolve(c, atom, value) is { } target ? (PhpType)target.AsCallable(ReceiverIn(atom), c.Symbols) : null;
    });

    /// <summary>The function that a literal callable names, with a report if there is none.</summary>
    public static FunctionSymbol? Resolve(Checker c, Atom callable, Span span)
    {
        if (CallableTargets.MethodNamedBy(callable) is not var (className, methodName))
        {
            if (callable is not StringAtom { Value: { Length: > 0 } name }) return null;
            FunctionSymbol? function = CallableTargets.Find(callable, c.Codebase);
            if (function is null && !c.Body.GuardedNames.Contains(Name.Of(name).Folded)) c.Report(IssueKind.UndefinedFunction, span, $"No function is named {name}", name);
            return function;
        }
        if (methodName.Text.Contains("::", StringComparison.Ordinal) || ClassNames.Require(c, c.Body.Scope.ClassNamed(className), span) is not { } owner) return null;
        FunctionSymbol? method = owner.FindMethod(methodName);
        if (method is not null) c.Usage.UseMethod(method, c.Body, usesResult: true);
        else if (!owner.HasMethod(Known.Call) && !owner.HasMethod(Known.CallStatic) && !c.Body.GuardedNames.Contains(Name.Of("::" + methodName.Text).Folded))
        {
            c.Report(IssueKind.UndefinedMethod, span, $"{owner} has no method {methodName}", $"{owner}::{methodName}");
        }
        return method;
    }

    public static InstanceAtom? ReceiverIn(Atom callable) => callable is ArrayAtom { Fields: [var target, _] } ? target.Type.Erased().Single as InstanceAtom : callable as InstanceAtom;

    /// <summary>The closure that <c>f(...)</c> makes.</summary>
    public static PhpType FirstClass(Checker c, Expr node, FunctionSymbol function, InstanceAtom? receiver)
    {
        c.Model.AddTarget(node, function);
        if (function.Owner is not null) c.Usage.UseMethod(function, c.Body, usesResult: true);
        return function.AsCallable(receiver, c.Symbols) with { Kind = Kinds.Closure };
    }
}
