using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Taint;

/// <summary>
/// A closure's body is part of the graph around it. As a value it holds its result at the path <c>()</c>, and whoever calls
/// it writes the arguments at <c>(0)</c>, <c>(1)</c> and so on, so callbacks flow through calls like any other object.
/// </summary>
public sealed class ClosureFlows(BodyFlows body)
{
    private const int DeepestCopy = 2;

    private readonly NameMap<Expr?> _held = [];
    private int _depth;

    private Dictionary<Closure, ReachingWrites?> Captured => field ??= [];

    public FlowNode Parameter(Closure closure, int index) => body.Graph.Named(closure.Function.Parameters[index].Variable);

    public FlowNode Result(Closure closure) => body.Graph.Gather(closure, Purpose.Result);

    /// <summary>The closure or first-class callable that an expression is, or that a variable was last given.</summary>
    public Expr? Definition(Expr expr) =>
        expr is Variable variable ? _held.GetValueOrDefault(variable.Name)
        : expr is Closure or CallExpr { IsFirstClassCallable: true } ? expr
        : null;

    internal void NoteHeld(Expr target, Expr value)
    {
        if (target is Variable variable && Definition(value) is var definition && (definition is not null || _held.Count > 0))
            _held[variable.Name] = definition;
    }

    /// <summary>A closure in a variable is walked anew for each call, so that its calls do not mix.</summary>
    internal FlowNode Call(Closure closure, Expr at, bool isHeld, Argument[] arguments, FlowNode?[] values)
    {
        bool isCopy = isHeld && _depth < DeepestCopy && Captured.ContainsKey(closure);
        (Key outer, ParameterSyntax[] parameters) = (body.Graph.Copy, closure.Function.Parameters);
        if (isCopy)
            body.Graph.Copy = outer.And(at.Start).And(at.End);
        for (int i = 0; i < values.Length; i++)
        {
            int index = arguments[i].Name is { } name ? Array.FindIndex(parameters, each => each.Variable.Name == name.Name) : i;
            if (index < 0 || index >= parameters.Length)
                continue;
            Parameter(closure, index).From(arguments[i].Unpack ? values[i].Elements() : values[i]);
            body.Classes.Assign(parameters[index].Variable, arguments[i].Value);
        }
        _depth++;
        if (isCopy)
            Walk(closure, Captured[closure]);
        _depth--;
        FlowNode result = Result(closure);
        body.Graph.Copy = outer;
        return result;
    }

    /// <summary>A call of a value that may be a closure from elsewhere.</summary>
    internal FlowNode? CallUnknown(Expr callee, FlowNode? value, Argument[] arguments, FlowNode?[] values)
    {
        for (int i = 0; i < values.Length && body.Writes.UnchangedParameter(callee) is not null; i++)
            body.Writes.Add(callee, (arguments[i].Unpack ? values[i].Elements() : values[i]).Under(PathKeys.CallArgument(i)));
        return value.At(PathKeys.CallResult);
    }

    internal FlowNode? Of(Closure closure)
    {
        foreach (ClosureUse use in closure.Uses)
            if (use.ByReference || ChangesObject(closure, use.Variable.Name))
                body.Share(use, use.Variable.Name);
        body.Classes.Enter(closure);
        Walk(closure, Captured[closure] = body.Current?.Copy());
        return Result(closure).Under(PathKeys.CallResult);
    }

    /// <summary>The function or method that a callable value names.</summary>
    internal FunctionSymbol? NamedFunction(Expr callable) =>
        Definition(callable) is { } definition ? body.Body.Model.TargetsOf(definition).FirstOrDefault() as FunctionSymbol
        : body.TypeOf(callable)?.Single is { } type ? CallableTargets.Find(type, body.Analysis.Codebase)
        : null;

    /// <summary>Calls a named callback with what a callee gave it, and returns the callback's value.</summary>
    internal FlowNode? CallBack(FunctionSymbol function, Expr callback, FlowNode written)
    {
        FlowNode?[] values = [.. function.Signature.Parameters.Select((_, i) => written.At(PathKeys.CallArgument(i)))];
        FlowNode? result = null;
        body.Optionally(() => result = body.Calls.CallValue(callback, callback, Array.ConvertAll(values, _ => Argument.Implied(callback)), values));
        return result.Under(PathKeys.CallResult);
    }

    /// <summary>Takes the arguments that a callee gave the closure out of what the callee left in it.</summary>
    internal void Receive(Closure closure, FlowNode written)
    {
        for (int i = 0; i < closure.Function.Parameters.Length; i++)
            Parameter(closure, i).From(written.At(PathKeys.CallArgument(i)));
    }

    private static bool ChangesObject(Closure closure, Name variable) =>
        (closure.Function.Body ?? [])
            .Find<Assignment>()
            .Exists(each => each.Target is PropertyFetch { Object: Variable owner } && owner.Name == variable);

    private void Walk(Closure closure, ReachingWrites? around) => body.Inline(closure, around, Result(closure), () =>
        {
            for (int i = 0; i < closure.Function.Parameters.Length; i++)
            {
                ParameterSyntax each = closure.Function.Parameters[i];
                PhpType? type = each.Type is null || each.IsVariadic ? null : NativeTypes.Resolve(each.Type, body.Scope);
                FlowNode? passed = body.WithInjected(each, Parameter(closure, i)).Keep(ValueFlows.KindsAllowedBy(type));
                body.Writes.Shadow(each.Variable.Name);
                body.Bind(each.Variable.Name, body.Values.WithAnyInstance(passed, type));
            }
        });
}
