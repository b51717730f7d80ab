using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>Strings and arrays that name a function, a method or a class.</summary>
internal static class CallableValues
{
    /// <summary>Where a callable or a class name is wanted, what a literal names must exist. Returns the type with <c>self</c> and class names made out.</summary>
    public static PhpType CheckNames(Checker c, PhpType given, PhpType wanted, Expr value, FunctionSymbol? callee = null) =>
        given.Map(atom =>
        {
            if (
                atom is StringAtom { Value: { Length: > 0 } text }
                && wanted.Has(Kinds.ClassString)
                && !wanted.Has(Kinds.String | Kinds.Callable | Kinds.Null)
                && value is StringLiteral
            )
            {
                using (c.Issues.Excusing(wanted.Has(Kinds.Instance)))
                    ClassNames.Require(c, Name.Of(text.TrimStart('\\')), value);
            }
            if (value is ArrayLiteral list && wanted.Find<ArrayAtom>()?.Values.Kinds == Kinds.ClassString)
            {
                foreach (StringLiteral name in list.Items.Select(item => item?.Value).OfType<StringLiteral>())
                    ClassNames.Require(c, Name.Of(name.Value.TrimStart('\\')), name);
            }
            bool fitsAsData = wanted.Has(atom.Kind) || (atom.Kind == Kinds.Array && wanted.Has(Kinds.Iterable));
            if (!wanted.Has(Kinds.Callable) || fitsAsData || !atom.Is(Kinds.String | Kinds.Array))
                return null;
            if (Resolve(c, atom, value) is not { } target)
                return null;
            if (callee is not null && WhyUncallable(c, atom, target, callee) is { } reason)
                c.Report(IssueKind.InvalidArgument, value, $"{callee} cannot call {target}, which {reason}", callee);
            return target.AsCallable(ReceiverIn(atom), c.Symbols, wanted.Find<CallableAtom>());
        });

    /// <summary>A callable is resolved where it is called: in the callee's class, or here for a built-in that calls it at once.</summary>
    private static string? WhyUncallable(Checker c, Atom callable, FunctionSymbol target, FunctionSymbol callee)
    {
        if (target.Owner is not { } owner)
            return null;
        bool callsAtOnce =
            callee.IsBuiltin
            && callee.Name.Text
                is not ("header_register_callback" or "register_shutdown_function" or "register_tick_function" or "set_exception_handler");
        ClassSymbol? scope = callsAtOnce ? c.Body.Self : callee.Owner;
        bool hasInstance = callable is ArrayAtom { Fields: [var first, _] } && first.Type.Erased().Has(Kinds.AnyObject);
        if (!target.IsStatic && !hasInstance && (scope?.IsA(owner) != true || (!callsAtOnce && callee.IsStatic)))
            return "is not static";
        return target.IsVisibleFrom(scope) || owner.HasMethod(Known.Call) ? null : "is not visible from there";
    }

    /// <summary>The function that a literal callable names, with a report if there is none.</summary>
    public static FunctionSymbol? Resolve(Checker c, Atom callable, Expr span, Expr? written = null)
    {
        if (CallableTargets.MethodNamedBy(callable) is not var (className, methodName))
        {
            if (callable is not StringAtom { Value: { Length: > 0 } name })
                return null;
            FunctionSymbol? function = CallableTargets.Find(callable, c.Codebase);
            if (function is null && !ExistenceTests.AllowsFunction(c, Name.Of(name)))
                c.Report(IssueKind.UndefinedFunction, span, $"No function is named {name}", name, finer: span is FunctionCall);
            return function;
        }
        if (ClassNames.IsRelative(className) && c.Version.AtLeast(8, 2))
            c.Report(IssueKind.DeprecatedConstant, span, $"Since PHP 8.2, a callable should name its class with {className}::class");
        if (className == Known.Parent && c.Body.Self?.Syntax.Parent is null)
            c.Report(IssueKind.ParentNotFound, span, "There is no parent class here");
        if (methodName.Text.IndexOf("::", StringComparison.Ordinal) > 0)
            return null;
        className = c.Body.Scope.ClassNamed(className);
        if (callable is ArrayAtom && (c.Symbols.Class(className) is null || methodName.Text.StartsWith(':')))
            c.Report(IssueKind.InvalidArgument, span, $"{callable} names no method");
        else if (ClassNames.Require(c, className, span) is { } owner)
            return MethodOf(c, owner, methodName, span, written ?? span);
        return null;
    }

    private static FunctionSymbol? MethodOf(Checker c, ClassSymbol owner, Name methodName, Span span, Expr written)
    {
        Expr? receiver = (written as ArrayLiteral)?.Items.FirstOrDefault()?.Value;
        FunctionSymbol? method = owner.FindMethod(methodName);
        if (method is not null)
            c.Usage.UseMethod(method, c.Body, usesResult: true);
        else if (
            !owner.HasMethod(Known.Call)
            && !owner.HasMethod(Known.CallStatic)
            && !ExistenceTests.AllowsMethod(c, receiver, owner.Name, methodName)
        )
        {
            c.Report(
                IssueKind.UndefinedMethod,
                span,
                $"{owner} has no method {methodName}",
                $"{owner}::{methodName}",
                finer: owner.Form == ClassKind.Interface
            );
        }
        return method;
    }

    public static InstanceAtom? ReceiverIn(Atom callable) =>
        callable is not ArrayAtom { Fields: [var target, _] } ? callable as InstanceAtom
        : target.Type.Erased().Single is ClassStringAtom name ? name.Of as InstanceAtom
        : target.Type.Erased().Single as InstanceAtom;

    /// <summary>The closure that <c>f(...)</c> makes.</summary>
    public static PhpType FirstClass(Checker c, Expr node, FunctionSymbol function, InstanceAtom? receiver)
    {
        c.Model.AddTarget(node, function);
        if (function.Owner is not null)
            c.Usage.UseMethod(function, c.Body, usesResult: true);
        return function.AsCallable(receiver, c.Symbols) with { Kind = Kinds.Closure };
    }
}
