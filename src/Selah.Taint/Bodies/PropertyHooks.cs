using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Taint;

/// <summary>A property's hooks are followed as two methods of its class. Inside them the property is its own storage.</summary>
internal static class PropertyHooks
{
    private static readonly Name Value = Name.Of("value");

    /// <summary>The checker has typed the hooks along with their file, but hands them to no pass.</summary>
    public static IEnumerable<(CheckedBody Body, Key Key)> BodiesOf(ClassSymbol owner, CheckedBody sibling) =>
        from property in owner.Members.Properties.Values
        where property.File == sibling.File
        from hook in property.Hooks
        where hook.Function.Body is not null
        let function = new FunctionSymbol(hook.Function, TypeScope.Of(owner)) { Owner = owner, Declarer = owner }
        select (
            sibling with { Function = function, Self = owner, Statements = hook.Function.Body! },
            MethodOf(property, function.Name.Folded.Text).And(owner.Name.Folded)
        );

    /// <summary>Runs the hook of a property, if it has one and this is not inside it.</summary>
    public static bool Run(BodyFlows body, PropertyFetch fetch, string side, FlowNode? self, FlowNode? written, out FlowNode? result)
    {
        result = null;
        if (
            body.Body.Model.TargetsOf(fetch) is not [PropertySymbol { Hooks: [_, ..] hooks } property]
            || !Array.Exists(hooks, hook => hook.Function.Name!.Name.Folded.Text == side)
            || Array.Exists(hooks, hook => hook.Function == body.Body.Function?.Syntax)
        )
            return false;
        FlowCall call = body.Graph.Call(fetch, Dispatch.Virtual, MethodOf(property, side), property.Owner.Name.Folded.Key);
        call.Input(Ports.This, self);
        call.Input(0, written);
        body.Writes.Add(fetch.Object, side == "set" ? call.Output(Ports.This) : null);
        result = call.Output(Ports.Result);
        return true;
    }

    /// <summary>Binds the <c>$value</c> of a setter that declares none, and walks one of the form <c>set => …</c>; true if it was such.</summary>
    public static bool WalkShortSetter(BodyFlows body)
    {
        if (body.Body is not { Function: { Name.Folded.Text: "set", Syntax: { } syntax }, Self: { } owner })
            return false;
        if (owner.Members.Properties.Values.FirstOrDefault(each => Array.Exists(each.Hooks, hook => hook.Function == syntax)) is not { } property)
            return false;
        if (syntax.Parameters is [])
            body.Bind(Value, body.Graph.Body.Parameters[0] = body.Graph.Named(syntax.Name!, "$value"));
        if (!Array.Exists(property.Hooks, hook => hook.Function == syntax && hook.IsShort) || syntax.Body is not [ExpressionStatement stored])
            return false;
        body.Writes.Initialise(stored, property.Name, body.Values.Of(stored.Expression));
        return true;
    }

    private static Key MethodOf(PropertySymbol property, string side) => Key.Of(side).And(property.Name);
}
