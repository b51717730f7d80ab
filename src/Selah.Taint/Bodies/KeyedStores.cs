using Selah.Syntax;
using Selah.Types;

namespace Selah.Taint;

/// <summary>Sessions, caches and settings that a library keeps: an entry gives what any code puts under its key.</summary>
public static class KeyedStores
{
    public static Key CellOf(string store) => Key.Of("store " + store);

    /// <summary>Gives what the call reads.</summary>
    public static FlowNode? Apply(BodyFlows body, CallValues call, StoreRule rule)
    {
        if (call.Arguments.ElementAtOrDefault(rule.Key)?.Value is not { } key)
            return null;
        Key cell = CellOf(rule.Store);
        bool isEntries = body.TypeOf(key)?.IsOnly(Kinds.Array) == true;
        if (rule.Value is not { } position)
            return isEntries ? null : body.Graph.HandedOn(call.Node, call.Name, body.Keys.Read(body.Graph.Load(cell), key));
        if (isEntries)
            GraphBuilder.Store(cell, call.Values[rule.Key]);
        else if (position != rule.Key)
            GraphBuilder.Store(cell, body.Keys.Wrap(call.Values.ElementAtOrDefault(position), key));
        return null;
    }
}
