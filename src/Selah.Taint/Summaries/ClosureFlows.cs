using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Taint;

/// <summary>
/// A closure's body is part of the graph around it. As a value it holds its result at the path <c>()</c>, and whoever calls
/// it writes the arguments at <c>(0)</c>, <c>(1)</c> and so on, so callbacks flow through calls like any other object.
/// </summary>
public sealed class ClosureFlows(BodyFlows body)
{
    private readonly Dictionary<Name, Expr> _held = [];

    public FlowNode Parameter(Closure closure, int index) => body.Graph.Named(closure.Function.Parameters[index].Variable);

    public FlowNode Result(Closure closure) => body.Graph.Node(closure, FlowOp.Pass);

    /// <summary>The closure or first-class callable that an expression is, or that a variable was last given.</summary>
    public Expr? Definition(Expr expr) => expr is Variable variable ? _held.GetValueOrDefault(variable.Name) : expr is Closure or CallExpr { IsFirstClassCallable: true } ? expr : null;

    internal void NoteHeld(Name variable, Expr value)
    {
        if (Definition(value) is { } definition) _held[variable] = definition;
        else _held.Remove(variable);
    }

    internal FlowNode? Of(Closure closure)
    {
        foreach (ClosureUse use in closure.Uses) if (use.ByReference) body.Share(use, use.Variable.Name);
        body.Inline(closure, Result(closure), () =>
        {
            for (int i = 0; i < closure.Function.Parameters.Length; i++)
            {
                ParameterSyntax each = closure.Function.Parameters[i];
                Types.PhpType? type = each.Type is null || each.IsVariadic ? null : NativeTypes.Resolve(each.Type, body.Scope);
                body.Bind(each.Variable.Name, body.Values.WithAnyInstance(each, body.Graph.Keep(each, body.WithInjected(each, Parameter(closure, i)), ValueFlows.KindsAllowedBy(type)), type));
            }
        });
        return body.Graph.Apply(closure, FlowOp.Wrap, Result(closure), PathKeys.CallResult);
    }

    /// <summary>The function or method that an argument names, if it is passed as a callback.</summary>
    internal FunctionSymbol? NamedFunction(Expr argument, Parameter parameter) => Definition(argument) is { } callable ? body.Body.Model.TargetsOf(callable).FirstOrDefault() as FunctionSymbol
        : argument is StringLiteral or ArrayLiteral && parameter.Type.Has(Types.Kinds.Callable) && body.TypeOf(argument)?.Single is { } type ? CallableTargets.Find(type, body.Analysis.Codebase) : null;

    /// <summary>Calls a named callback with what a callee gave it, and returns the callback's value.</summary>
    internal FlowNode? CallBack(FunctionSymbol function, Expr callback, FlowNode written)
    {
        FlowNode?[] values = [.. function.Signature.Parameters.Select((_, i) => body.Graph.Apply(callback, FlowOp.Read, written, PathKeys.CallArgument(i)))];
        return body.Graph.Apply(callback, FlowOp.Wrap, body.Calls.CallValue(callback, callback, Array.ConvertAll(values, _ => Argument.Implied(callback)), values), PathKeys.CallResult);
    }

    /// <summary>Takes the arguments that a callee gave the closure out of what the callee left in it.</summary>
    internal void Receive(Closure closure, Node at, FlowNode written)
    {
        for (int i = 0; i < closure.Function.Parameters.Length; i++) Parameter(closure, i).From(body.Graph.Apply(at, FlowOp.Read, written, PathKeys.CallArgument(i)));
    }
}
