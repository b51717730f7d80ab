using System.Reflection;
using System.Reflection.Emit;

namespace Selah.Tests;

/// <summary>Which method of some assemblies may call which, read from their IL. Making a delegate counts as calling it.</summary>
internal sealed class CallGraph
{
    private const BindingFlags Declared =
        BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;

    private static readonly Dictionary<short, OpCode> Codes = typeof(OpCodes)
        .GetFields()
        .Select(field => (OpCode)field.GetValue(null)!)
        .ToDictionary(code => code.Value);

    private readonly Dictionary<MethodBase, List<MethodBase>> callees = [];

    public CallGraph(params Assembly[] assemblies)
    {
        Type[] types = [.. assemblies.SelectMany(assembly => assembly.GetTypes())];
        var overrides = types.SelectMany(Overrides).ToLookup(pair => Definition(pair.Base), pair => Definition(pair.Own));
        foreach (var method in types.SelectMany(type => type.GetMethods(Declared).Concat<MethodBase>(type.GetConstructors(Declared))))
        {
            callees[method] =
            [
                .. Calls(method)
                    .SelectMany(call =>
                        call.IsVirtual && assemblies.Contains(call.Callee.Module.Assembly)
                            ? overrides[call.Callee].Append(call.Callee)
                            : [call.Callee]
                    ),
                .. Iterator(method),
            ];
        }
    }

    public bool Calls(MethodBase caller, string name) => callees[caller].Exists(callee => callee.Name == name);

    /// <summary>A cycle for each back edge that is left when the methods that <paramref name="breaks"/> picks are taken out.</summary>
    public List<MethodBase[]> Cycles(Predicate<MethodBase> breaks)
    {
        HashSet<MethodBase> seen = [];
        List<MethodBase> path = [];
        List<MethodBase[]> cycles = [];
        foreach (var method in callees.Keys)
            Walk(method);
        return cycles;

        void Walk(MethodBase method)
        {
            if (path.IndexOf(method) is >= 0 and var start)
                cycles.Add([.. path.Skip(start)]);
            if (!callees.TryGetValue(method, out var next) || !seen.Add(method) || breaks(method))
                return;
            path.Add(method);
            foreach (var callee in next.Distinct())
                Walk(callee);
            path.RemoveAt(path.Count - 1);
        }
    }

    private static MethodBase Definition(MethodBase method) => method.Module.ResolveMethod(method.MetadataToken)!;

    private static IEnumerable<MethodBase> Iterator(MethodBase method) =>
        method.GetCustomAttribute<System.Runtime.CompilerServices.IteratorStateMachineAttribute>() is { } machine
            ? [machine.StateMachineType.GetMethod("MoveNext", Declared)!]
            : [];

    private static IEnumerable<(MethodBase Base, MethodBase Own)> Overrides(Type type) =>
        type.GetMethods(Declared)
            .Select(method => ((MethodBase)method.GetBaseDefinition(), (MethodBase)method))
            .Concat(
                (type.IsInterface ? [] : type.GetInterfaces())
                    .Select(type.GetInterfaceMap)
                    .SelectMany(map => map.InterfaceMethods.Zip(map.TargetMethods, (declared, own) => ((MethodBase)declared, (MethodBase)own)))
            );

    private static IEnumerable<(MethodBase Callee, bool IsVirtual)> Calls(MethodBase method)
    {
        var il = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        for (var at = 0; at < il.Length;)
        {
            var code = Codes[il[at] == 0xFE ? (short)(0xFE00 | il[at + 1]) : il[at]];
            at += code.Size;
            if (code.OperandType == OperandType.InlineMethod)
            {
                var callee = method.Module.ResolveMethod(
                    BitConverter.ToInt32(il, at),
                    method.DeclaringType!.GetGenericArguments(),
                    method.IsGenericMethod ? method.GetGenericArguments() : null
                )!;
                if (callee.DeclaringType?.IsArray != true)
                    yield return (Definition(callee), code == OpCodes.Callvirt || code == OpCodes.Ldvirtftn);
            }
            at += code.OperandType switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => 4 + (4 * BitConverter.ToInt32(il, at)),
                _ => 4,
            };
        }
    }
}
