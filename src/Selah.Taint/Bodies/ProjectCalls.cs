using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Taint;

/// <summary>Calls of the project's own functions, which the solver follows through their summaries.</summary>
internal sealed class ProjectCalls(BodyFlows body)
{
    /// <summary>The receiver of <c>parent::m()</c>.</summary>
    public static readonly Variable ImplicitThis = new(Known.This);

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
        FunctionSymbol target = call.Target!;
        bool dispatches =
            target.CanBeOverridden
            && call is { Class.IsFinal: false, Node: not NewExpr }
            && (call.Node is not StaticCall { Class: NameRef name } || name.Resolved == Known.Static);
        bool isOnThis = call.Receiver is Variable { Name.Text: "this" } || call.Node is StaticCall { Class: NameRef { Resolved.Text: "static" } };
        Key receiver = (isOnThis ? body.Body.Self : call.Class)?.Name.Folded.Key ?? default;
        FlowCall site = dispatches
            ? body.Graph.Call(call.Node, Dispatch.Virtual, target.Name.Folded.Key, call.Class!.Name.Folded.Key, isOnThis)
            : body.Graph.Call(call.Node, Dispatch.Exact, BodyFlows.KeyOf(target), receiver, isOnThis);
        bool isMagic = call.Name?.Folded != target.Name.Folded && target.Name.Folded is var own && (own == Known.Call || own == Known.CallStatic);
        site.Keys = isMagic ? [new PassedKey(0, PathKeys.Element(call.Name!.Text))] : KeysOf(call, target);

        body.Exceptions.Receive(site);
        if (call.Receiver is Variable changed && !(dispatches && target.IsOverridden))
            Overwrite(changed, target);
        site.Input(Ports.This, call.This);
        if (call.Receiver is not null && target.Purity > Purity.ReadsSelf | target.IsConstructor)
            ChangeReceiver(call, site);
        for (int i = 0; i < call.Arguments.Length; i++)
        {
            if (isMagic)
                site.Input(1, Gathered(call, i, i));
            else
                Pass(call, site, i);
        }
        if (!isMagic)
            body.Checks.After(call, site);
        if (!target.CanBeOverridden && call.Node is CallExpr && SimpleBodies.NeverReturns(target.Syntax!))
            body.EndPath();
        return call.Node is NewExpr && target.IsConstructor ? site.Output(Ports.This)
            : ValueFlows.KindsAllowedBy(target.Signature.NativeReturn) == 0 ? null
            : Result(call, site);
    }

    /// <summary>Without a signature, arguments go by their positions.</summary>
    public (FlowCall Site, FlowNode? Result) CallUntyped(CallValues call, Key holder)
    {
        FlowCall site = body.Graph.Call(call.Node, Dispatch.Untyped, call.Name!.Folded.Key, holder);
        site.Keys = KeysOf(call, null);
        body.Classes.Pass(holder, call.Name, call.Arguments);
        site.Input(Ports.This, call.This);
        if (call.Receiver is not null)
            ChangeReceiver(call, site);
        for (int i = 0; i < call.Arguments.Length; i++)
        {
            Argument argument = call.Arguments[i];
            site.Input(i, argument.Unpack ? call.Values[i].Elements() : call.Values[i]);
            if (body.Closures.Definition(argument.Value) is Closure closure)
                body.Closures.Receive(closure, site.Output(i));
        }
        body.Checks.After(call, site);
        return (site, Result(call, site));
    }

    private static FlowNode Result(CallValues call, FlowCall site) =>
        site.Outputs[Ports.Result] ?? site.Output(Ports.Result, new FlowStep(StepRole.Call, call.Node, call.Name?.Text));

    /// <summary>An argument as a part of the array that a variadic parameter or <c>func_get_args</c> is.</summary>
    /// <param name="position">Its place in that array.</param>
    private static FlowNode? Gathered(CallValues call, int argument, int position) =>
        call.Arguments[argument] switch
        {
            { Unpack: true } => position == 0 ? call.Values[argument] : call.Values[argument].Only(PathKeys.AnyElement),
            { Name: { } name } => call.Values[argument].Under(PathKeys.Element(name.Name.Text)),
            _ => call.Values[argument].Under(PathKeys.Element(position)),
        };

    /// <summary>A call in the form of a getter is taken to undo no check of its receiver, or none could hold for what it gives.</summary>
    private void ChangeReceiver(CallValues call, FlowCall site)
    {
        Knowledge[] known = body.Current?.Known ?? [];
        body.Writes.Add(call.Receiver!, site.Output(Ports.This));
        if (known is not [] && (body.Statement as ExpressionStatement)?.Expression != call.Node && StableValue.Of(body, call.Node) is not null)
            body.Current?.Known = known;
    }

    /// <summary>A method that only stores its parameters replaces what those properties held.</summary>
    private void Overwrite(Variable receiver, FunctionSymbol method)
    {
        if (
            method.Syntax is { Body: [ExpressionStatement { Expression: Assignment }, ..] }
            && SimpleBodies.StoredParameters(method.Syntax) is { } stored
        )
            foreach (Name property in stored.Keys)
                body.Writes.Drop(receiver, PathKeys.Property(property));
    }

    private PassedKey[] KeysOf(CallValues call, FunctionSymbol? target)
    {
        if (call.Node is PropertyFetch magic && call.Name?.Text is "__get" or "__set")
            return [new PassedKey(0, PathKeys.AsSortOf(body.Keys.Property(magic), PathKeys.AnyElement))];
        PassedKey[] keys = [];
        ulong given = 0;
        for (int i = 0; i < call.Arguments.Length; i++)
        {
            int index = target is null ? i : ParameterIndex(target.Signature, call.Arguments, i);
            if (call.Arguments[i].Unpack)
                return keys;
            if (index >= Premises.Receiver || target?.Signature.At(index)?.IsVariadic == true)
                continue;
            given |= 1UL << index;
            if (call.Arguments[i].Value != call.Node && call.IsAsWritten && body.Keys.Given(call.Arguments[i].Value) is var key && key != default)
                keys = [.. keys, new PassedKey(index, key)];
        }
        for (int i = 0; i < Math.Min(target?.Signature.Parameters.Length ?? 0, Premises.Receiver); i++)
        {
            if (((given >> i) & 1) == 0 && target!.Signature.Parameters[i].Default is { } fallback and not ArrayLiteral
                && KeyFlows.Constant(new ConstantEvaluator(target.OuterScope).Evaluate(fallback)) is var key && key != default)
                keys = [.. keys, new PassedKey(i, key)];
        }
        return keys;
    }

    private void Pass(CallValues call, FlowCall site, int position)
    {
        FunctionSymbol target = call.Target!;
        (Argument argument, Parameter[] parameters) = (call.Arguments[position], target.Signature.Parameters);
        int index = ParameterIndex(target.Signature, call.Arguments, position);
        if (target.Syntax!.ReadsArguments)
            site.Input(parameters.Length, Gathered(call, position, argument.Name is null ? position : index));
        for (int each = index; each < (argument.Unpack ? parameters.Length : Math.Min(parameters.Length, index + 1)) && each >= 0; each++)
        {
            FlowNode? value = call.Values[position];
            if (parameters[each].IsVariadic)
                value = Gathered(call, position, argument.Unpack ? position - each : position - index);
            else if (argument.Unpack)
                value = Spread(call, position, each - index, parameters[each]);
            else if (parameters[each].NativeType?.Kinds == Kinds.String)
                value = body.Calls.ToText(argument.Value, value);
            site.Input(each, call.Receiver is null ? value : body.Texts.AfterContentType(value));
        }

        // An implied argument has no syntax of its own, and a write to the call's node would make the call again.
        if (index < parameters.Length && argument.Value != call.Node)
            TakeBack(argument.Value, target, index, site);
    }

    /// <summary>What the callee leaves in an argument, or passes to it if that is a callback.</summary>
    private void TakeBack(Expr argument, FunctionSymbol target, int index, FlowCall site)
    {
        Parameter parameter = target.Signature.Parameters[index];
        body.Classes.Pass(target, index, argument);
        if (parameter.ByReference)
            body.Writes.Assign(argument, site.Output(index));
        else if (body.Closures.Definition(argument) is Closure closure)
            body.Closures.Receive(closure, site.Output(index));
        else if (
            argument is not Variable
            && body.Closures.NamedFunction(argument) is { } named
            && (argument is not StringLiteral || parameter.Type.Has(Kinds.Callable) || !named.IsBuiltin)
        )
            site.Input(index, body.Closures.CallBack(named, argument, site.Output(index)));
        else if (
            body.TypeOf(argument)?.Has(Kinds.AnyObject | Kinds.Callable) == true
            || (argument is Variable && parameter.Type.Has(Kinds.Callable | Kinds.Closure))
        )
            body.Writes.Add(argument, site.Output(index));
        if (
            target.Doc.Has("assert-untainted")
            && target.Doc.All("assert-untainted").Any(tag => target.Doc.Read(tag).Variable() == parameter.Name.Text)
        )
            body.Narrow(argument, 0);
    }

    /// <summary>What an unpacked argument gives a parameter, by position or by name. After another unpacked one, positions are not known.</summary>
    private static FlowNode? Spread(CallValues call, int argument, int position, Parameter parameter) =>
        argument > 0 && call.Arguments[argument - 1].Unpack
            ? call.Values[argument].Elements()
            : call.Values[argument].At(PathKeys.Element(position)).Or(call.Values[argument].At(PathKeys.Element(parameter.Name.Text)));
}
