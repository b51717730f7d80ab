using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Taint;

/// <summary>Calls whose flows come from a model, and calls of code that is not analysed, which pass their arguments to their result.</summary>
internal sealed class ModelledCalls(BodyFlows body)
{
    private GraphBuilder Graph => body.Graph;

    /// <summary>The type of what a call passes for a parameter, or else of its default.</summary>
    public static PhpType? ArgumentType(BodyFlows body, CallValues call, FunctionSymbol target, int parameter)
    {
        for (int i = 0; i < call.Arguments.Length; i++)
        {
            if (call.Arguments[i].Unpack)
                return null;
            if (ProjectCalls.ParameterIndex(target.Signature, call.Arguments, i) == parameter)
                return body.TypeOf(call.Arguments[i].Value);
        }
        return target.Signature.Parameters.ElementAtOrDefault(parameter)?.Default is { } fallback
            ? new ConstantEvaluator(target.OuterScope).Evaluate(fallback)
            : null;
    }

    /// <summary>The table's model, which stands in for the body. It does not cover what the project declares in a subclass.</summary>
    public TaintModel? Listed(CallValues call, bool isOwn)
    {
        ModelTable table = body.Analysis.Models;
        if (call.Name is null)
            return null;
        // A library that is not installed is still known by its name.
        if (call is { Class: null, Receiver: { } receiver } && body.TypeOf(receiver)?.Find<InstanceAtom>() is { } absent)
            return table.ForMethod(absent.Class, call.Name);
        if (call.Class is null)
            return call.Node is MethodCall or StaticCall or NewExpr ? null : table.ForFunction(call.Target?.Name ?? call.Name);
        TaintModel? model = table.ForMethod(call.Class, call.Name, out ClassSymbol? modelled);
        return isOwn && modelled != call.Target!.Owner ? null : model;
    }

    /// <summary>Adds what the annotations and the values of the arguments say.</summary>
    public TaintModel? Complete(CallValues call, TaintModel? model)
    {
        if (call.Target is not { } target)
            return model;
        if (target is { IsBuiltin: true, Owner: null })
            return BuiltinModels.Adjust(body, call, model);
        return body.Analysis.TagsOf(target) is { Tags.Length: > 0 } doc ? Annotated(call, target, doc, model) : model;
    }

    private TaintModel? Annotated(CallValues call, FunctionSymbol target, DocBlock doc, TaintModel? model) =>
        AnnotatedModels.Read(target, doc, model, body.Analysis.Kinds, name =>
            ArgumentType(body, call, target, Array.FindIndex(target.Signature.Parameters, each => each.Name.Text == name))
        );

    /// <param name="result">What the callee's own body gives, if it is analysed.</param>
    public FlowNode? Apply(CallValues call, TaintModel? model, FlowNode? result, bool isAnalysed)
    {
        if (call.Target is { Owner: null, IsBuiltin: true })
        {
            BuiltinGuards.Note(body, call);
            if (BuiltinModels.TakeOver(body, call, out FlowNode? special))
                return special;
        }
        if (ExceptionFlows.CarriesMessage(body, call, out FlowNode? message))
            return message;
        if (call is { Name.Text: "tryFrom", Class.Form: ClassKind.Enum, Arguments: [var tried] })
            body.Guards.Note(call.Node, new Vetting(tried.Value, true));
        if (model?.Vets is { } vets)
            Vet(call, vets);
        foreach (SinkRule sink in model?.Sinks ?? [])
            foreach (int i in Matching(call, [sink.Parameter]))
                AddSink(call, sink, i);
        if (model is { Flows: { } flows })
            result = Graph.Join(
                call.Node,
                flows.Length == 0 && !model.FlowsFromReceiver ? null : result,
                Through(call, Matching(call, flows), model.FlowsFromReceiver, model.Shape),
                slot: 8
            );
        else if (
            !isAnalysed
            && call is not { Node: NewExpr { Class: Expr }, Target: null }
            && !(call.Target is { IsBuiltin: true, Owner: null, Purity: Purity.Impure })
        )
            result = Through(call, Enumerable.Range(0, call.Values.Length), fromReceiver: true, FlowShape.Mixed);
        if (!isAnalysed)
            result = Unanalysed(call, model, result);
        foreach (AnnotatedModels.Proxy proxy in model is null || call.Target is null ? [] : AnnotatedModels.Proxies(call.Target))
            result = Graph.Join(call.Node, result, Forward(call, proxy), slot: 9);
        if (model is null)
            return result;
        if (model.Exits)
            body.EndPath();
        result = Graph.Restore(call.Node, Graph.Keep(call.Node, result, ~model.Escapes, slot: 2), model.Restores);
        if (model.Source == 0)
            return result;
        FlowNode source = Graph.Source(call.Node, model.Source, model.EntryType);
        return Graph.Join(call.Node, result, MayGiveObject(call) ? Graph.Apply(call.Node, FlowOp.Convert, source, slot: 10) : source, slot: 10);
    }

    private static IEnumerable<int> Matching(CallValues call, ParameterRef[] parameters) =>
        parameters.Length == 0
            ? []
            : Enumerable
                .Range(0, call.Arguments.Length)
                .Where(i =>
                {
                    int index =
                        call.Target is { } target
                        && ProjectCalls.ParameterIndex(target.Signature, call.Arguments, i) is var found
                        && found < target.Signature.Parameters.Length
                            ? found
                            : -1;
                    int position = call.Arguments[i].Name is null ? i : index;
                    string? name = call.Arguments[i].Name?.Name.Text ?? (index < 0 ? null : call.Target!.Signature.Parameters[index].Name.Text);
                    return Array.Exists(parameters, each => each.Matches(position, name) || (call.Arguments[i].Unpack && each.Position > i));
                });

    private void Vet(CallValues call, VetRule rule) =>
        body.Guards.Note(
            call.Node,
            [.. Matching(call, [rule.Parameter]).Select(i => new Vetting(call.Arguments[i].Value, rule.WhenTrue, ~rule.Kinds))]
        );

    private void AddSink(CallValues call, SinkRule sink, int index)
    {
        Expr argument = call.Arguments[index].Value;
        FlowNode? value = sink.Part switch
        {
            SinkPart.Keys => Graph.Apply(argument, FlowOp.Read, call.Values[index], PathKeys.Keys),
            SinkPart.Dumped => Graph.Apply(argument, FlowOp.Dump, call.Values[index]),
            SinkPart.Target when Urls.HasFixedHost(body, argument) => null,
            SinkPart.Text when body.TypeOf(argument)?.IsOnly(Kinds.Array) == true => null,
            _ => body.Calls.ToText(argument, call.Values[index]),
        };
        if (value is not null)
            Graph.Sink(argument, value, sink.Kinds, SinkLabels.Of(call));
    }

    private FlowNode? Through(CallValues call, IEnumerable<int> arguments, bool fromReceiver, FlowShape shape)
    {
        FlowNode? all = fromReceiver ? Graph.Apply(call.Node, FlowOp.Pass, call.This, slot: 11) : null;
        foreach (int i in arguments)
        {
            Expr argument = call.Arguments[i].Value;
            FlowNode? value =
                body.Closures.Definition(argument) is Closure closure ? body.Closures.Result(closure)
                : call.Arguments[i].Unpack ? Graph.Apply(argument, FlowOp.Read, call.Values[i], PathKeys.AnyElement)
                : shape == FlowShape.Mixed && call.Target is { IsBuiltin: true, Owner: null } ? body.Calls.ToText(argument, call.Values[i])
                : call.Values[i];
            all = Graph.Apply(call.Node, FlowOp.Pass, value, slot: 11) ?? all;
        }
        return shape switch
        {
            FlowShape.Same => all,
            FlowShape.Url when call.Arguments is [var path, ..] && Urls.HasFixedHost(body, path.Value) => Graph.Keep(
                call.Node,
                all,
                ~(TaintKinds.Header | TaintKinds.Ssrf),
                slot: 3
            ),
            FlowShape.First => Graph.Apply(call.Node, FlowOp.Read, all, PathKeys.Element(0), slot: 1),
            FlowShape.Listed => Graph.Apply(call.Node, FlowOp.Wrap, all, PathKeys.AnyElement, slot: 1),
            FlowShape.Joined => Graph.Apply(call.Node, FlowOp.Mix, Graph.Apply(call.Node, FlowOp.Kill, all, PathKeys.Keys, slot: 1), slot: 1),
            FlowShape.KeyList => Graph.Apply(
                call.Node,
                FlowOp.Wrap,
                Graph.Apply(call.Node, FlowOp.Read, all, PathKeys.Keys, slot: 1),
                PathKeys.AnyElement,
                slot: 1
            ),
            FlowShape.Reindexed => Graph.Only(call.Node, all, PathKeys.AnyElement, slot: 1),
            FlowShape.Element or FlowShape.Keys => Graph.Apply(
                call.Node,
                FlowOp.Read,
                all,
                shape == FlowShape.Keys ? PathKeys.Keys : PathKeys.AnyElement,
                slot: 1
            ),
            FlowShape.Dumped => Graph.Apply(call.Node, FlowOp.Mix, Graph.Apply(call.Node, FlowOp.Dump, all, slot: 1), slot: 1),
            _ => Graph.Apply(call.Node, MayGiveObject(call) ? FlowOp.Convert : FlowOp.Mix, all, slot: 1),
        };
    }

    /// <summary>A method of something unknown is too likely to be the project's own to be taken for a decoder.</summary>
    private bool MayGiveObject(CallValues call)
    {
        if (call.Name is null || body.TypeOf(call.Node) is not { } type)
            return false;
        if (call.Target is { IsBuiltin: true, Owner: null })
            return type.Has(Kinds.AnyObject) || call.Name.Text is "json_decode" or "unserialize" or "igbinary_unserialize";
        if (call is { Target: null, Receiver: { } receiver } && body.TypeOf(receiver)?.Has(Kinds.Instance) != true)
            return false;
        return type.Has(Kinds.AnyObject | Kinds.Mixed | Kinds.Template | Kinds.Iterable | Kinds.Array);
    }

    /// <summary>Unseen code may hand its other arguments to a callback, and write them to a reference or into its receiver.</summary>
    private FlowNode? Unanalysed(CallValues call, TaintModel? model, FlowNode? result)
    {
        for (int i = 0; i < call.Arguments.Length; i++)
        {
            Expr argument = call.Arguments[i].Value;
            Closure? callback = body.Closures.Definition(argument) as Closure;
            bool isWritten =
                call.Target?.Signature.At(ProjectCalls.ParameterIndex(call.Target.Signature, call.Arguments, i)) is { ByReference: true };
            if ((callback is null && !isWritten) || model is { Flows: [], FlowsFromReceiver: false })
                continue;
            FlowNode? others = Graph.Apply(argument, FlowOp.Pass, call.This, slot: 12);
            for (int other = 0; other < call.Values.Length; other++)
                if (other != i)
                    others = Graph.Apply(argument, FlowOp.Pass, call.Values[other], slot: 12) ?? others;
            if (isWritten)
                body.Writes.Assign(argument, Graph.Join(argument, call.Values[i], Graph.Apply(argument, FlowOp.Mix, others, slot: 2), slot: 13));
            for (int each = 0; each < (callback?.Function.Parameters.Length ?? 0); each++)
                body.Closures.Parameter(callback!, each).From(Graph.Apply(argument, FlowOp.Read, others, PathKeys.AnyElement, slot: 2));
        }
        if (model is { FillsReceiver: true } && call.Receiver is { } receiver && call.Values is [.., var last])
            body.Writes.Add(receiver, Graph.Apply(call.Node, FlowOp.Wrap, last, PathKeys.AnyElement, slot: 2));
        return call.Node is NewExpr || call.Target is { IsBuiltin: true }
            ? result
            : body.Values.WithAnyInstance(call.Node, result, body.TypeOf(call.Node));
    }

    private FlowNode? Forward(CallValues call, AnnotatedModels.Proxy proxy)
    {
        if (
            CallableTargets.Find(StringAtom.Of(proxy.Target), body.Analysis.Codebase) is not { } target
            || target == call.Target
            || AnnotatedModels.Proxies(target).Any()
        )
            return null;
        int[] passed = [.. proxy.Parameters.SelectMany(name => Matching(call, [new ParameterRef(-1, name)]))];
        FlowNode? result = body.Calls.Invoke(
            new CallValues(
                call.Node,
                target.Name,
                target.Owner,
                target,
                null,
                null,
                [.. passed.Select(i => Argument.Implied(call.Arguments[i].Value))],
                [.. passed.Select(i => call.Values[i])]
            )
        );
        return proxy.Returns ? result : null;
    }
}
