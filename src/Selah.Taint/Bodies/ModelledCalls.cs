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
        if (call.Class is not null)
        {
            TaintModel? model = table.ForMethod(call.Class, call.Name, out ClassSymbol? modelled);
            return isOwn && modelled != call.Target!.Owner ? null : model;
        }

        // A library that is not installed is still known by its name.
        if (call.Receiver is { } receiver && body.TypeOf(receiver)?.Find<InstanceAtom>() is { } absent)
            return table.ForMethod(absent.Class, call.Name);
        if (((call.Node as StaticCall)?.Class ?? (call.Node as NewExpr)?.Class) is NameRef named)
            return table.ForMethod(named.Resolved, call.Name);
        return call.Node is MethodCall or StaticCall or NewExpr ? null : table.ForFunction(call.Target?.Name ?? call.Name);
    }

    /// <summary>Adds what the annotations and the values of the arguments say.</summary>
    public TaintModel? Complete(CallValues call, TaintModel? model)
    {
        if (call.Target is not { } target)
            return model;
        if (target is { IsBuiltin: true, Owner: null })
            return BuiltinModels.Adjust(body, call, model);
        return AnnotatedModels.DocOf(target) is { Tags.Length: > 0 } doc ? Annotated(call, target, doc, model) : model;
    }

    /// <param name="result">What the callee's own body gives, if it is analysed.</param>
    public FlowNode? Apply(CallValues call, TaintModel? model, FlowNode? result, bool isAnalysed)
    {
        if (model is null && call is { Node: MethodCall, Target: null, Class: null, Name: { } method } && Distinctive(method) is var (owner, guessed))
            (call, model) = (call with { ClassName = owner }, guessed with { Flows = guessed.Flows ?? [] });

        // A class that extends a library which is not installed hands its statements to that.
        if (isAnalysed && call.Target!.Owner?.Lineage.Missing is not null && IsGivenStatement(call))
            AddSink(call, new SinkRule(TaintKinds.Sql, new ParameterRef(0)), 0);
        if (call.Target is { Owner: null, IsBuiltin: true })
        {
            BuiltinGuards.Note(body, call);
            if (BuiltinModels.TakeOver(body, call, out FlowNode? special))
                return Graph.HandedOn(call.Node, call.Name, special);
        }
        if (ExceptionFlows.CarriesMessage(body, call, out FlowNode? message))
            return message;
        if (call is { Name.Text: "tryFrom" or "from", Class.Form: ClassKind.Enum })
            Check(
                call,
                new CheckRule(call.Name.Text == "from" ? CheckTime.Returns : CheckTime.True, CheckForm.Clears, TaintKinds.All, new ParameterRef(0))
            );
        foreach (CheckRule check in model?.Checks ?? [])
            Check(call, check);
        foreach (SinkRule sink in model?.Sinks ?? [])
            foreach (int i in Matching(call, [sink.Parameter]))
                AddSink(call, sink, i);

        if (model is { Flows: { } flows })
        {
            FlowNode? through = Through(call, Matching(call, flows), model.FlowsFromReceiver, model.Shape);
            result = (flows.Length == 0 && !model.FlowsFromReceiver ? null : result).Or(Graph.HandedOn(call.Node, call.Name, through));
        }
        else if (!isAnalysed)
            result = Graph.HandedOn(call.Node, call.Name, Unmodelled(call, model));
        if (!isAnalysed)
            result = Unanalysed(call, model, result);
        return model is null ? result : Finish(call, model, result);
    }

    private static IEnumerable<int> Matching(CallValues call, ParameterRef[] parameters) =>
        parameters.Length == 0 ? [] : Enumerable.Range(0, call.Arguments.Length).Where(i => Matches(call, parameters, i));

    private static bool Matches(CallValues call, ParameterRef[] parameters, int i)
    {
        Signature? signature = call.Target?.Signature;
        int index =
            signature is not null && ProjectCalls.ParameterIndex(signature, call.Arguments, i) is var found && found < signature.Parameters.Length
                ? found
                : -1;
        int position = call.Arguments[i].Name is null ? i : index;
        string? name = call.Arguments[i].Name?.Name.Text ?? (index < 0 ? null : signature!.Parameters[index].Name.Text);
        foreach (ParameterRef each in parameters)
            if (each.Matches(position, name) || (call.Arguments[i].Unpack && each.Position > i))
                return true;
        return false;
    }

    private TaintModel? Annotated(CallValues call, FunctionSymbol target, DocBlock doc, TaintModel? model) =>
        AnnotatedModels.Read(target, doc, model, body.Analysis.Kinds, name =>
            ArgumentType(body, call, target, Array.FindIndex(target.Signature.Parameters, each => each.Name.Text == name))
        );

    private (Name Owner, TaintModel Model)? Distinctive(Name method)
    {
        foreach ((Name Owner, TaintModel Model) each in body.Analysis.Models.WithMethod(method))
            if (each.Model.IsDistinctive)
                return each;
        return null;
    }

    private bool IsGivenStatement(CallValues call) =>
        call is { Node: MethodCall or StaticCall, Name: not null, Values: [not null, ..] }
        && SqlText.IsStatement(body.Texts.ShapeOf(body.Writes.Origin(call.Arguments[0].Value)));

    private FlowNode? Finish(CallValues call, TaintModel model, FlowNode? result)
    {
        foreach (AnnotatedModels.Proxy proxy in call.Target is null ? [] : AnnotatedModels.Proxies(call.Target))
            result = result.Or(Forward(call, proxy));
        foreach (StoreRule rule in model.Stores)
            result = result.Or(KeyedStores.Apply(body, call, rule));
        if (model.Exits)
            body.EndPath();
        result = result.Keep(~model.Escapes).Restore(model.Restores);
        if (model.Source == 0)
            return result;
        FlowNode? source = Graph.Source(call.Node, model.Source, model.EntryType).Doubted(model.SourceDoubt);
        return result.Or(MayGiveObject(call) ? source.Decoded() : source);
    }

    private void Check(CallValues call, CheckRule rule)
    {
        int other = Matching(call, [rule.Other]).FirstOrDefault(-1);
        bool when = rule.Time != CheckTime.False;
        List<Vetting> shown = [];
        foreach (Expr subject in Matching(call, [rule.Subject]).Select(i => call.Arguments[i].Value))
        {
            if (rule.Form == CheckForm.Clears)
                shown.Add(new Vetting(subject, when, ~rule.Kinds));
            else if (rule.Form == CheckForm.AmongOwn)
                shown.Add(new Vetting(subject, when) { List = call.This.Elements().Or(call.This.At(PathKeys.Keys)) });
            else if (other >= 0)
                shown.AddRange(TextChecks.Modelled(body, rule.Form, subject, call.Arguments[other].Value, call.Values[other]));
        }
        if (rule.Time == CheckTime.Returns)
            body.Guards.Apply([.. shown], outcome: true);
        else
            body.Guards.Note(call.Node, [.. shown]);
    }

    private void AddSink(CallValues call, SinkRule sink, int index)
    {
        Expr argument = call.Arguments[index].Value;
        FlowNode? value = sink.Part switch
        {
            SinkPart.Keys => call.Values[index].At(PathKeys.Keys),
            SinkPart.Dump => call.Values[index].Dumped(),
            SinkPart.Text when body.TypeOf(argument)?.IsOnly(Kinds.Array) == true => null,
            // Where a class or a callable is wanted, an object stands for itself.
            _ when sink.Kinds == TaintKinds.Callable => call.Values[index],
            _ => body.Calls.ToText(argument, call.Values[index]),
        };
        if (value is not null)
            Graph.Sink(
                argument, (sink.Kinds & TaintKinds.Tags) == 0 ? value : body.Texts.AsResponse(value), sink.Kinds, SinkLabels.Of(call), sink.Doubt
            );
    }

    /// <summary>
    /// Code without a model passes all that it gets to its result; if it is not even installed, that is a guess. A method that is given
    /// a statement of SQL is taken to run it, and its rows hold nothing of it.
    /// </summary>
    private FlowNode? Unmodelled(CallValues call, TaintModel? model)
    {
        if (call is { Node: NewExpr { Class: Expr }, Target: null } || call.Target is { IsBuiltin: true, Owner: null, Purity: Purity.Impure })
            return null;
        bool isUnseen = call is { Target: null, Class: null or { File.Origin: SymbolOrigin.Project } } && model is null;
        if (isUnseen && IsGivenStatement(call))
        {
            AddSink(call, new SinkRule(TaintKinds.Sql, new ParameterRef(0)), 0);
            return call.Values[0].Only(StoredColumns.Rows);
        }

        // What came out of a driver's query is that driver's result, so its class is known well enough.
        if (
            isUnseen
            && call is { Node: MethodCall, Name: { } method }
            && body.Analysis.Models.WithMethod(method).FirstOrDefault(each => each.Model.Shape >= FlowShape.Query).Model is { } driver
        )
        {
            FlowNode? rows = Through(call, Matching(call, driver.Flows!), driver.FlowsFromReceiver, driver.Shape);
            return rows.Or(driver.FlowsFromReceiver ? call.This.AsText() : null);
        }
        FlowNode? arguments = Through(call, Enumerable.Range(0, call.Values.Length), fromReceiver: false, FlowShape.Mixed);
        return arguments.Doubted(isUnseen ? Doubt.Unseen : Doubt.None).Or(Through(call, [], fromReceiver: true, FlowShape.Mixed));
    }

    private FlowNode? Through(CallValues call, IEnumerable<int> arguments, bool fromReceiver, FlowShape shape)
    {
        FlowNode? all = fromReceiver ? call.This : null;
        foreach (int i in arguments)
        {
            Expr argument = call.Arguments[i].Value;
            all = all.Or(
                body.Closures.Definition(argument) is Closure closure ? body.Closures.Result(closure)
                : call.Arguments[i].Unpack ? call.Values[i].Elements()
                : shape == FlowShape.Mixed && call.Target is { IsBuiltin: true, Owner: null } ? body.Calls.ToText(argument, call.Values[i])
                : call.Values[i]
            );
        }
        return all is null ? null
            : shape switch
            {
                FlowShape.Same => all,
                FlowShape.First => all.At(PathKeys.Element(0)),
                FlowShape.Listed => all.Under(PathKeys.AnyIndex),
                FlowShape.Joined => all.Without(PathKeys.Keys).Elements().AsText(),
                FlowShape.KeyList => all.At(PathKeys.Keys).Under(PathKeys.AnyIndex),
                FlowShape.Reindexed => all.Only(PathKeys.AnyElement),
                FlowShape.Element => all.Elements(),
                FlowShape.Keys => all.At(PathKeys.Keys),
                FlowShape.Query => all.Only(StoredColumns.Rows),
                FlowShape.Row => all.At(StoredColumns.Rows),
                FlowShape.Rows => all.At(StoredColumns.Rows).Under(PathKeys.AnyIndex),
                FlowShape.Cell => all.At(StoredColumns.Rows).At(PathKeys.Element(0)),
                FlowShape.Dumped => all.Dumped().AsText(),
                _ => !MayGiveObject(call) ? all.AsText() : call.Target is { IsBuiltin: false } ? all.Converted() : all.Decoded(),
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
        for (int i = 0; i < call.Arguments.Length && model is not { Flows: [], FlowsFromReceiver: false }; i++)
        {
            Expr argument = call.Arguments[i].Value;
            Closure? callback = body.Closures.Definition(argument) as Closure;
            bool isWritten =
                call.Target?.Signature.At(ProjectCalls.ParameterIndex(call.Target.Signature, call.Arguments, i)) is { ByReference: true };
            if (callback is null && !isWritten)
                continue;
            FlowNode? others = call.This.Or(call.Values.Where((_, other) => other != i).Union());
            if (isWritten)
                body.Writes.Assign(argument, call.Values[i].Or(others.AsText()));
            for (int each = 0; each < (callback?.Function.Parameters.Length ?? 0); each++)
                body.Closures.Parameter(callback!, each).From(others.Elements());
        }
        if (model is { FillsReceiver: true } && call.Receiver is { } receiver && call.Values is [.., var last])
            body.Writes.Add(receiver, last.AsElement());
        return call.Node is NewExpr || call.Target is { IsBuiltin: true } ? result : body.Values.WithAnyInstance(result, body.TypeOf(call.Node));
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
        Argument[] arguments = Array.ConvertAll(passed, i => Argument.Implied(call.Arguments[i].Value));
        FlowNode? result = body.Calls.Invoke(
            new CallValues(call.Node, target.Name, target.Owner, target, null, null, arguments, Array.ConvertAll(passed, i => call.Values[i]))
        );
        return proxy.Returns ? result : null;
    }
}
