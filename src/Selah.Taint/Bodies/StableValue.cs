using Selah.Syntax;

namespace Selah.Taint;

/// <summary>An element, a property or a call's result that is the same whenever it is written the same way, until its variables change.</summary>
/// <param name="Root">The variable that it is a part of.</param>
/// <param name="First">The first step from that variable.</param>
/// <param name="Index">A variable that is one of its keys.</param>
internal readonly record struct StableValue(Key Id, Name? Root = null, Key First = default, Name? Index = null)
{
    public static StableValue? Of(BodyFlows body, Expr expr)
    {
        Recursion.Guard();
        return expr switch
        {
            ArrayFetch { Index: Variable index } fetch when Within(body, fetch.Array, PathKeys.AnyElement) is { Index: null } outer => outer with
            {
                Id = outer.Id.And(index.Name),
                Index = index.Name,
            },
            ArrayFetch { Index: { } index } fetch when PathKeys.Element(body.TypeOf(index)) is var key && PathKeys.IsExact(key) => Within(
                body,
                fetch.Array,
                key
            ),
            PropertyFetch { Name: Identifier name } fetch => Within(body, fetch.Object, PathKeys.Property(name.Name)),
            MethodCall { Name: Identifier name, Arguments: [] or [{ Value: StringLiteral }] } call
                when Within(body, call.Object, PathKeys.AnyProperty) is { } outer => outer with
                {
                    Id = outer.Id.And(name.Name).And(TextOf(call)),
                },
            MethodCall { Name: Identifier name, Arguments: [{ Value: Variable key }] } call
                when Within(body, call.Object, PathKeys.AnyProperty) is { Index: null } outer => outer with
                {
                    Id = outer.Id.And(name.Name).And(key.Name),
                    Index = key.Name,
                },
            FunctionCall { Callee: NameRef name, Arguments: [{ Value: StringLiteral }] } call => new StableValue(name.Global.Key.And(TextOf(call))),
            _ => null,
        };
    }

    /// <param name="part">The one part of the variable that changes, if only one does.</param>
    public bool DependsOn(Name variable, Key? part) =>
        Index == variable || (Root == variable && (part is null || PathKeys.MayBeSame(part.Value, First)));

    private static Key TextOf(CallExpr call) => Key.Of(call.Arguments is [{ Value: StringLiteral text }] ? text.Value : "");

    private static StableValue? Within(BodyFlows body, Expr container, Key key) =>
        container is Variable root ? new StableValue(root.Name.Key.And(key), root.Name, key)
        : Of(body, container) is { } outer ? outer with { Id = outer.Id.And(key) }
        : null;
}

/// <summary>Of what a value would otherwise give only these kinds are left, and it may instead be that other one.</summary>
internal readonly record struct Knowledge(StableValue Subject, ulong Kinds, FlowNode? Replacement = null);

/// <summary>A parameter is, or is not, a constant.</summary>
internal readonly record struct ParameterTest(int Parameter, Key Constant, bool Is)
{
    /// <summary>The value, for the callers whose arguments can pass this test.</summary>
    public FlowNode? Guard(FlowNode? value) => value?.Derive(Is ? FlowOp.If : FlowOp.Unless, Constant.Value, Parameter);
}
