using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Workspace;

/// <param name="Class">Folded.</param>
internal sealed record BoundHook(Plugin Plugin, int Id, Name? Class);

/// <summary>The hooks of all plugins by target, in the order of registration. Code that is no target costs one lookup.</summary>
internal sealed class HookTable
{
    private readonly Dictionary<(HookKind Kind, Name? Member), BoundHook[]> hooks;

    public HookTable(IEnumerable<Plugin> plugins)
    {
        hooks = plugins
            .SelectMany(
                plugin => plugin.Registration.Hooks,
                (plugin, hook) => (Key: (hook.Kind, Folded(hook.Member)), Hook: new BoundHook(plugin, hook.Id, Folded(hook.Class)))
            )
            .GroupBy(each => each.Key, each => each.Hook)
            .ToDictionary(same => same.Key, same => same.ToArray());
        InspectsCalls = hooks.Keys.Any(key => key.Kind == HookKind.Call);
    }

    public bool InspectsCalls { get; }

    public bool Names(HookKind kind, FunctionSymbol target) => hooks.ContainsKey((kind, target.Name.Folded));

    /// <param name="receiver">May be a target that inherits the method from a class which is none.</param>
    public IEnumerable<BoundHook> For(HookKind kind, FunctionSymbol target, ClassSymbol? receiver) =>
        hooks
            .GetValueOrDefault((kind, target.Name.Folded), [])
            .Where(hook => hook.Class is null ? target.Owner is null : target.Owner?.IsA(hook.Class) == true || receiver?.IsA(hook.Class) == true);

    public IEnumerable<BoundHook> For(HookKind kind, ClassSymbol symbol) =>
        hooks.GetValueOrDefault((kind, null), []).Where(hook => hook.Class is null || symbol.IsA(hook.Class));

    private static Name? Folded(string? text) => text is null ? null : Name.Of(ByteString.FromText(text)).Folded;
}
