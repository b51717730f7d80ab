using Selah.Syntax;
using static System.Runtime.InteropServices.CollectionsMarshal;

namespace Selah.Taint;

/// <summary>
/// Gives each call one function to run. Where it may run several, that is a dispatcher: a made-up function that calls them all, which
/// the calls with the same choice share. So the work grows with calls plus implementations, and not with their product.
/// </summary>
internal sealed class CallTargets
{
    /// <param name="Names">For a template, those that select it.</param>
    private readonly record struct Choice(Key Function, Key[]? Names = null);

    /// <param name="IsOnThis">The caller's own caller may know the receiver's class, which then rules some choices out.</param>
    /// <param name="NeedsName">Nothing is run for a call that gives no constant name.</param>
    private sealed record Dispatcher(Key Key, Choice[] Choices, bool IsOnThis, bool NeedsName)
    {
        public SortedSet<int> Outputs { get; } = [];
    }

    private readonly MethodTable _methods;
    private readonly ReceiverClasses _receivers;
    private readonly IncludeTargets _includes;
    private readonly Dictionary<(Key Receiver, Key Target, bool IsOnThis), Key> _resolved = [];
    private readonly Dictionary<Key, Dispatcher> _dispatchers = [];

    public CallTargets(FileFlows[] files, MethodTable methods, ReceiverClasses receivers)
    {
        (_methods, _receivers, _includes) = (methods, receivers, new IncludeTargets(files));
        Key[][] targets = Array.ConvertAll(files, file => Array.ConvertAll(file.Calls, call => Resolve(file, call)));

        var packer = FlowPacker.Take();
        foreach (Dispatcher dispatcher in _dispatchers.Values)
            packer.Add(Build(dispatcher));
        Dispatchers = packer.Finish(new SourceFile("(dispatchers)", []));
        ByFile = [.. targets, Array.ConvertAll(Dispatchers.Calls, call => call.Target)];
    }

    public FileFlows Dispatchers { get; }

    /// <summary>For each file, and last for the dispatchers, the key of each call's function; the default if it runs none of the project's.</summary>
    public Key[][] ByFile { get; }

    private Key Resolve(FileFlows file, PackedCall call)
    {
        if (call.Dispatch == Dispatch.Exact)
            return call.Target;
        IncludePattern? pattern = call.Dispatch == Dispatch.Include ? file.Includes[call.Target.Value] : null;
        if (pattern is { IsComputed: false })
            return _includes.Named(pattern, file.File) ?? default;

        ref Key target =
            ref GetValueRefOrAddDefault(_resolved, (call.Receiver, pattern is null ? call.Target : default, call.IsOnThis), out bool isKnown);
        if (!isKnown)
        {
            Choice[] choices = pattern is null
                ? Array.ConvertAll(Methods(call), each => new Choice(each))
                : [.. _includes.Matching(pattern).Select(each => new Choice(each.File, each.Names))];
            target = Choose(choices, call.IsOnThis, needsName: pattern is { Start: "" });
        }
        if (_dispatchers.TryGetValue(target, out Dispatcher? dispatcher))
            foreach (Port port in file.PortsIn(call.Ports))
                dispatcher.Outputs.Add(port.Index);
        return target;
    }

    private Key[] Methods(PackedCall call)
    {
        if (call.Dispatch == Dispatch.Virtual)
            return _methods.Implementations(call.Receiver, call.Target);
        List<Key> all = [];
        foreach (Key owner in _receivers.Of(call.Receiver))
            all.AddRange(_methods.Implementations(owner, call.Target));
        return all.Count < 2 ? [.. all] : [.. all.Distinct()];
    }

    private Key Choose(Choice[] choices, bool isOnThis, bool needsName)
    {
        if (choices is [] or [{ Names: null }])
            return choices.FirstOrDefault().Function;
        Key key = choices.Aggregate(Key.Of($"dispatch {isOnThis} {needsName}"), (all, each) =>
            all.And(each.Function).And(each.Names?.FirstOrDefault() ?? default)
        );
        _dispatchers.TryAdd(key, new Dispatcher(key, choices, isOnThis, needsName));
        return key;
    }

    private BodyGraph Build(Dispatcher dispatcher)
    {
        var body = new BodyGraph(dispatcher.Key) { Checks = ulong.MaxValue, Instances = ulong.MaxValue };
        var outputs = dispatcher.Outputs.ToDictionary(index => index, index => new FlowNode(FlowOp.Output) { Index = index });
        foreach (Choice choice in dispatcher.Choices)
        {
            (FileFlows file, int number) = _methods[choice.Function];
            PackedFunction function = file.Functions[number];
            FlowCall call = body.AddCall(Dispatch.Forward, choice.Function, function.Owner, isOnThis: true);
            (body.Checks, body.Traits) = (body.Checks & function.Checks, body.Traits | (function.Traits & (BodyTraits.Acts | BodyTraits.Template)));
            body.Instances &= function.Instances;
            FlowNode? Chosen(FlowNode? value) =>
                choice.Names is { } names ? names.Select(name => value?.Derive(FlowOp.If, name.Value, Ports.TemplateName)).Union()
                : dispatcher.IsOnThis ? value?.Derive(FlowOp.If, function.Owner.Value, Premises.Receiver)
                : value;

            foreach (Port port in file.PortsIn(function.Ports))
            {
                FlowNode given = body.Parameters[port.Index] ??= new FlowNode();
                call.Input(port.Index, Chosen(dispatcher.NeedsName ? given.Derive(FlowOp.IfConstant, 0, Ports.TemplateName) : given));
            }
            foreach ((int index, FlowNode output) in outputs)
            {
                FlowNode arrival = call.Output(index);
                if (Ports.IsCheck(index))
                    arrival.From(body.Parameters[Ports.CheckedParameter(index)] ??= new FlowNode());
                output.From(Ports.IsCheck(index) ? arrival : Chosen(arrival));
            }
        }
        return body;
    }
}
