using System.Text.RegularExpressions;
using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Taint;

/// <summary>
/// A closure's body is part of the graph around it. As a value it holds its result at the path <c>()</c>, and whoever calls
/// it writes the arguments at <c>(0)</c>, <c>(1)</c> and so on, so callbacks flow through calls like any other object.
/// </summary>
public sealed partial class ClosureFlows(BodyFlows body)
{
    private const int DeepestCopy = 2;

    private readonly Dictionary<Name, Expr> _held = [];
    private readonly Dictionary<Closure, Variables?> _captured = [];
    private int _depth;

    public FlowNode Parameter(Closure closure, int index) => body.Graph.Named(closure.Function.Parameters[index].Variable);

    public FlowNode Result(Closure closure) => body.Graph.Node(closure, FlowOp.Pass);

    /// <summary>The closure or first-class callable that an expression is, or that a variable was last given.</summary>
    public Expr? Definition(Expr expr) =>
        expr is Variable variable ? _held.GetValueOrDefault(variable.Name)
        : expr is Closure or CallExpr { IsFirstClassCallable: true } ? expr
        : null;

    internal void NoteHeld(Expr target, Expr value)
    {
        Expr? definition = Definition(value);
        if (target is Variable variable && definition is null)
            _held.Remove(variable.Name);
        else if (target is Variable holder)
            _held[holder.Name] = definition!;
        else if (definition is Closure closure && OwnerOf(target) is { } owner)
            Keep(closure, owner.Name.Key);
    }

    /// <summary>A closure in a variable is walked anew for each call, so that its calls do not mix.</summary>
    internal FlowNode Call(Closure closure, Expr at, bool isHeld, FlowNode?[] values)
    {
        bool isCopy = isHeld && _depth < DeepestCopy && _captured.ContainsKey(closure);
        Key outer = body.Graph.Copy;
        if (isCopy)
            body.Graph.Copy = outer.And(at.Start).And(at.End);
        for (int i = 0; i < Math.Min(values.Length, closure.Function.Parameters.Length); i++)
            Parameter(closure, i).From(values[i]);
        _depth++;
        if (isCopy)
            Walk(closure, _captured[closure]);
        _depth--;
        FlowNode result = Result(closure);
        body.Graph.Copy = outer;
        return result;
    }

    /// <summary>A call of what a function has returned, or of a callback that a class was not just given, which may be any that it keeps.</summary>
    internal void CallKept(Expr at, Expr callee, FlowNode?[] values)
    {
        if (body.Locals.Definition(callee) is CallExpr maker && body.Body.Model.TargetsOf(maker) is [FunctionSymbol function])
        {
            for (int i = 0; i < values.Length; i++)
                body.Graph.Store(at, Cells.CallbackArgument(BodyFlows.KeyOf(function), i), values[i]);
            return;
        }
        if (body.Body.Self is not { } self || body.Writes.UnchangedParameter(callee) is not null)
            return;
        for (int i = 0; i < values.Length; i++)
            body.Graph.Store(at, Cells.CallbackArgument(self.Name.Key, i), values[i]);
    }

    internal FlowNode? Of(Closure closure)
    {
        foreach (ClosureUse use in closure.Uses)
            if (use.ByReference || ChangesObject(closure, use.Variable.Name))
                body.Share(use, use.Variable.Name);
        Walk(closure, _captured[closure] = body.Current?.Copy());
        return body.Graph.Apply(closure, FlowOp.Wrap, Result(closure), PathKeys.CallResult);
    }

    /// <summary>The function or method that an argument names, if it is passed as a callback.</summary>
    internal FunctionSymbol? NamedFunction(Expr argument, Parameter parameter) =>
        Definition(argument) is { } callable ? body.Body.Model.TargetsOf(callable).FirstOrDefault() as FunctionSymbol
        : argument is StringLiteral or ArrayLiteral
        && (parameter.Type.Has(Types.Kinds.Callable) || parameter.Name.Text is "callback" or "callable" or "fn" or "cb")
        && body.TypeOf(argument)?.Single is { } type
            ? CallableTargets.Find(type, body.Analysis.Codebase)
        : null;

    /// <summary>Calls a named callback with what a callee gave it, and returns the callback's value.</summary>
    internal FlowNode? CallBack(FunctionSymbol function, Expr callback, FlowNode written)
    {
        FlowNode?[] values =
        [
            .. function.Signature.Parameters.Select((_, i) => body.Graph.Apply(callback, FlowOp.Read, written, PathKeys.CallArgument(i))),
        ];
        return body.Graph.Apply(
            callback,
            FlowOp.Wrap,
            body.Calls.CallValue(callback, callback, Array.ConvertAll(values, _ => Argument.Implied(callback)), values),
            PathKeys.CallResult
        );
    }

    /// <summary>Takes the arguments that a callee gave the closure out of what the callee left in it.</summary>
    internal void Receive(Closure closure, Node at, FlowNode written, FunctionSymbol callee)
    {
        for (int i = 0; i < closure.Function.Parameters.Length; i++)
            Parameter(closure, i).From(body.Graph.Apply(at, FlowOp.Read, written, PathKeys.CallArgument(i)));
        if (callee.Owner is { } owner && RegisteringName().IsMatch(callee.Name.Text))
            Keep(closure, owner.Name.Key);
    }

    [GeneratedRegex("^(?:__construct|on|add|set|register|listen|subscribe|push|attach)(?:[A-Z_]|$)")]
    private static partial Regex RegisteringName();

    private ClassSymbol? OwnerOf(Expr target)
    {
        Recursion.Guard();
        return target is ArrayFetch fetch ? OwnerOf(fetch.Array)
            : body.Body.Model.TargetsOf(target) is [PropertySymbol property] ? property.Owner
            : null;
    }

    private static bool ChangesObject(Closure closure, Name variable) =>
        (closure.Function.Body ?? [])
            .Find<Assignment>()
            .Exists(each => each.Target is PropertyFetch { Object: Variable owner } && owner.Name == variable);

    /// <param name="owner">The class that keeps it, or the function that returns it.</param>
    internal void Keep(Closure closure, Key owner)
    {
        for (int i = 0; i < closure.Function.Parameters.Length; i++)
            Parameter(closure, i).From(body.Graph.Load(closure, Cells.CallbackArgument(owner, i)));
    }

    private void Walk(Closure closure, Variables? around) => body.Inline(closure, around, Result(closure), () =>
        {
            for (int i = 0; i < closure.Function.Parameters.Length; i++)
            {
                ParameterSyntax each = closure.Function.Parameters[i];
                Types.PhpType? type = each.Type is null || each.IsVariadic ? null : NativeTypes.Resolve(each.Type, body.Scope);
                FlowNode? passed = body.Graph.Keep(each, body.WithInjected(each, Parameter(closure, i)), ValueFlows.KindsAllowedBy(type));
                body.Writes.Shadow(each.Variable.Name);
                body.Bind(each.Variable.Name, body.Values.WithAnyInstance(each, passed, type));
            }
        });
}
