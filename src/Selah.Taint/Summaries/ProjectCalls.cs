using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Taint;

/// <summary>Calls of the project's own functions, which the solver follows through their summaries.</summary>
internal sealed class ProjectCalls(BodyFlows body)
{
    /// <summary>The receiver of <c>parent::m()</c>.</summary>
    public static readonly Variable ImplicitThis = new(Known.This);

    private readonly Dictionary<Key, FlowCall> _made = [];

    private GraphBuilder Graph => body.Graph;

    /// <summary>The index of the parameter that takes an argument; past the end if none does.</summary>
    public static int ParameterIndex(Signature signature, Argument[] arguments, int position)
    {
        int named = arguments[position].Name is { } name ? Array.FindIndex(signature.Parameters, each => each.Name == name.Name) : position;
        return (named < 0 || named >= signature.Parameters.Length) && signature.Parameters is [.., { IsVariadic: true }]
                ? signature.Parameters.Length - 1
            : named < 0 ? int.MaxValue
            : named;
    }

    public FlowNode? Call(CallValues call)
    {
        FlowNode? result = null;
        FunctionSymbol[] targets = Implementations(call);
        var sites = new FlowCall[targets.Length];
        if (targets is [var only] && call.Receiver is Variable receiver)
            Overwrite(receiver, only);
        for (int i = 0; i < targets.Length; i++)
            result = Graph.Join(call.Node, result, Enter(call, targets[i], sites[i] = SiteOf(call, targets[i])), slot: 6);
        body.Checks.After(call, sites);
        if (targets is [var ending] && !ending.CanBeOverridden && call.Node is CallExpr && SimpleBodies.NeverReturns(ending.Syntax!))
            body.EndPath();
        return result;
    }

    /// <summary>The method itself, and its overrides in whatever the receiver may really be.</summary>
    private FunctionSymbol[] Implementations(CallValues call)
    {
        FunctionSymbol target = call.Target!;
        bool dispatches =
            target.CanBeOverridden
            && call.Class is not null
            && call.Node is not NewExpr
            && (call.Node is not StaticCall named || named.Class is not NameRef name || name.Resolved == Known.Static);
        IReadOnlyList<ClassSymbol> heirs = dispatches ? body.Analysis.Codebase.Descendants(call.Class!) : [];
        return heirs.Count == 0
            ? IsAnalysed(target)
                ? [target]
                : []
            : body.Analysis.Overrides.GetOrAdd(
                (call.Class!, target),
                static (key, heirs) =>
                    [
                        .. heirs
                            .Select(each => each.FindMethod(key.Item2.Name))
                            .Prepend(key.Item2)
                            .OfType<FunctionSymbol>()
                            .Where(IsAnalysed)
                            .Distinct(),
                    ],
                heirs
            );

        static bool IsAnalysed(FunctionSymbol each) => each is { Syntax.Body: not null, File.Origin: SymbolOrigin.Project };
    }

    /// <summary>A plain setter replaces what its properties held.</summary>
    private void Overwrite(Variable receiver, FunctionSymbol method)
    {
        if (!method.Name.Text.StartsWith("set", StringComparison.Ordinal) || SimpleBodies.StoredParameters(method.Syntax) is not { } stored)
            return;
        foreach (Name property in stored.Keys)
            body.Writes.Drop(receiver, PathKeys.Property(property));
    }

    private FlowCall SiteOf(CallValues call, FunctionSymbol target)
    {
        Key callee = BodyFlows.KeyOf(target),
            place = callee.And(Graph.Copy).And(call.Node.Start).And(call.Node.End);
        (Key, Key) keys = (KeyAt(call, 0), KeyAt(call, 1));
        if (_made.TryGetValue(place, out FlowCall? site) && site.Keys == keys)
            return site;
        Graph.Summary.Calls.Add(_made[place] = new FlowCall(callee, FlagsOf(call, target), Graph.Summary.Calls.Count) { Keys = keys });
        return _made[place];
    }

    private Key KeyAt(CallValues call, int position)
    {
        if (call.Node is PropertyFetch { Name: Identifier magic } && position == 0 && call.Name?.Text is "__get" or "__set")
            return PathKeys.Element(magic.Name.Text);
        if (
            call.Node is not (CallExpr or ArrayFetch)
            || call.Arguments.ElementAtOrDefault(position) is not { Name: null, Unpack: false, Value: var value }
        )
            return default;
        if (call.Target!.Name.Folded.Text is "__call" or "__callstatic")
            return default;
        if (PathKeys.Element(body.TypeOf(value)) is var key && PathKeys.IsExact(key))
            return key;
        return body.Writes.UnchangedParameter(value) is < 2 and int own ? KeyParameters.OfParameter(own) : default;
    }

    private FlowNode? Enter(CallValues call, FunctionSymbol target, FlowCall site)
    {
        body.Exceptions.Receive(site);
        Signature signature = target.Signature;
        bool isMagic =
            call.Name is { } name
            && name.Folded != target.Name.Folded
            && target.Name.Folded is var own
            && (own == Known.Call || own == Known.CallStatic);
        Input(FlowSummary.This, call.This);
        if (call.Receiver is { } receiver && target.Purity > Purity.ReadsSelf | target.IsConstructor)
            body.Writes.Add(receiver, Output(FlowSummary.This));
        for (int i = 0; i < call.Arguments.Length; i++)
        {
            (Argument argument, int index) = (call.Arguments[i], isMagic ? 1 : ParameterIndex(signature, call.Arguments, i));
            if (target.Syntax!.ReadsArguments)
                Input(
                    signature.Parameters.Length,
                    Graph.Apply(argument, FlowOp.Wrap, call.Values[i], argument.Unpack ? PathKeys.AnyElement : PathKeys.Element(i))
                );
            if (index >= signature.Parameters.Length)
                continue;
            for (int each = index; each < (argument.Unpack ? signature.Parameters.Length : index + 1); each++)
            {
                Parameter parameter = signature.Parameters[each];
                FlowNode? value = argument.Unpack ? Spread(argument, call.Values[i], each - index, parameter) : call.Values[i];
                FlowNode? passed = parameter.NativeType?.Kinds == Kinds.String ? body.Calls.ToText(argument.Value, value) : value;
                Input(
                    each,
                    parameter.IsVariadic || isMagic
                        ? Graph.Apply(argument.Value, FlowOp.Wrap, passed, GatheredAt(argument, isMagic ? i : i - index))
                        : passed
                );
            }
            // An implied argument has no syntax of its own, and a write to the call's node would make the call again.
            if (argument.Value == call.Node)
                continue;
            if (signature.Parameters[index].ByReference)
                body.Writes.Assign(argument.Value, Output(index));
            else if (body.Closures.Definition(argument.Value) is Closure closure)
                body.Closures.Receive(closure, argument.Value, Output(index), target);
            else if (body.Closures.NamedFunction(argument.Value, signature.Parameters[index]) is { } named)
                Input(index, body.Closures.CallBack(named, argument.Value, Output(index)));
            else if (body.TypeOf(argument.Value)?.Has(Kinds.AnyObject | Kinds.Callable) == true)
                body.Writes.Add(argument.Value, Output(index));
            if (
                target.Doc.Has("assert-untainted")
                && target.Doc.All("assert-untainted").Any(tag => target.Doc.Read(tag).Variable() == signature.Parameters[index].Name.Text)
            )
                body.Narrow(argument.Value, 0);
        }
        return call.Node is NewExpr && target.IsConstructor ? Output(FlowSummary.This)
            : ValueFlows.KindsAllowedBy(signature.NativeReturn) == 0 ? null
            : Output(FlowSummary.Result);

        void Input(int index, FlowNode? value)
        {
            if (value is null)
                return;
            (site.Inputs[index] ??= new FlowNode(FlowOp.Argument) { Index = index, Value = (ulong)site.Number }).From(value);
        }

        FlowNode Output(int index) => site.Output(index);
    }

    private static Key GatheredAt(Argument argument, int position) =>
        argument.Unpack ? PathKeys.AnyElement
        : argument.Name is { } name ? PathKeys.Element(name.Name.Text)
        : PathKeys.Element(position);

    /// <summary>What an unpacked argument gives a parameter, by position or by name.</summary>
    private FlowNode? Spread(Argument argument, FlowNode? array, int position, Parameter parameter) =>
        parameter.IsVariadic || argument.Value is not ArrayLiteral
            ? Graph.Apply(argument, FlowOp.Read, array, PathKeys.AnyElement)
            : Graph.Join(
                argument,
                Graph.Apply(argument, FlowOp.Read, array, PathKeys.Element(position)),
                Graph.Apply(argument, FlowOp.Read, array, PathKeys.Element(parameter.Name.Text)),
                position
            );

    private (ulong True, ulong False) FlagsOf(CallValues call, FunctionSymbol target)
    {
        (ulong yes, ulong no) = (0, 0);
        for (int i = 0; i < Math.Min(target.Signature.Parameters.Length, 64); i++)
        {
            if (target.Signature.Parameters[i].Type.Kinds != Kinds.Bool)
                continue;
            Kinds? passed = ModelledCalls.ArgumentType(body, call, target, i)?.Kinds;
            if (passed == Kinds.True)
                yes |= 1UL << i;
            if (passed == Kinds.False)
                no |= 1UL << i;
        }
        return (yes, no);
    }
}
