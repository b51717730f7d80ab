using Selah.Symbols;
using Selah.Syntax;
using Selah.Taint;

namespace Selah.Frameworks;

/// <summary>
/// Each argument of a hook with a constant name has a cell, which whatever fires the hook stores in and its callbacks are called with.
/// </summary>
/// <remarks>
/// A filter's result gets only the input that a callback fetches by itself. What a callback hands back of its arguments would reach every
/// place that applies the filter, and not only the one that passed it.
/// </remarks>
internal sealed class WordPressHooks : ITaintPack
{
    private const int Added = -1,
        MostArguments = 8;

    public void AddModels(ModelTable table) { }

    public bool Call(BodyFlows body, CallValues call, out FlowNode? result)
    {
        result = null;
        if (call is not { Node: FunctionCall, Class: null, Arguments: [{ Value: StringLiteral hook }, ..], Name.Folded.Text: var function })
            return false;
        if (function is "add_action" or "add_filter" && call.Arguments is [_, { Value: var callback }, ..])
        {
            long accepted = call.Arguments is [_, _, _, { Value: var count }] ? body.TypeOf(count)?.IntValue ?? MostArguments : 1;
            Register(body, call.Node, hook.Value, callback, (int)Math.Clamp(accepted, 0, MostArguments));
            return true;
        }
        if (function is not ("do_action" or "apply_filters"))
            return false;
        for (int i = 1; i < call.Values.Length; i++)
            GraphBuilder.Store(Cell(hook.Value, i - 1), call.Values[i]);
        result = body.Calls.Default(call).Or(function == "do_action" ? null : body.Graph.Load(Cell(hook.Value, Added)));
        return true;
    }

    private static Key Cell(string hook, int position) => Key.Of("hook " + hook).And(position);

    private static void Register(BodyFlows body, Expr at, string hook, Expr callback, int accepted)
    {
        FlowNode?[] passed = [.. Enumerable.Range(0, accepted).Select(i => body.Graph.Load(Cell(hook, i)))];
        Argument[] arguments = Array.ConvertAll(passed, _ => Argument.Implied(at));
        if (callback is Closure closure)
        {
            for (int i = 0; i < Math.Min(accepted, closure.Function.Parameters.Length); i++)
                body.Closures.Parameter(closure, i).From(passed[i]);
            if (closure.Function.Parameters is [])
                GraphBuilder.Store(Cell(hook, Added), body.Closures.Result(closure));
        }
        else if (
            body.TypeOf(callback)?.Single is { } named
            && CallableTargets.Find(named, body.Analysis.Codebase) is { File.Origin: SymbolOrigin.Project } target
        )
        {
            // The callback runs later, so one that exits ends no path here.
            var call = new CallValues(at, target.Name, target.Owner, target, null, null, arguments, passed);
            body.Optionally(() => body.Calls.Default(call));
            body.Optionally(
                () => GraphBuilder.Store(Cell(hook, Added), body.Calls.Default(call with { Node = callback, Arguments = [], Values = [] }))
            );
        }
    }
}
