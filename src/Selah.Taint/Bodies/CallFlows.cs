using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Taint;

/// <summary>Evaluates calls, written and implied, and finds what each may run.</summary>
public sealed class CallFlows(BodyFlows body)
{
    private readonly ProjectCalls _project = new(body);
    private readonly ModelledCalls _modelled = new(body);

    private GraphBuilder Graph => body.Graph;

    private Codebase Codebase => body.Analysis.Codebase;

    /// <summary>The flows of a call as if no pack had taken it over.</summary>
    public FlowNode? Default(CallValues call)
    {
        call = call.InOrder();
        bool isOwn = call.Target is { File.Origin: SymbolOrigin.Project, Syntax: not null };
        TaintModel? listed = _modelled.Listed(call, isOwn);
        if (
            call is { Target: null, Node: MethodCall, Name: not null, Receiver: { } receiver }
            && listed is null
            && body.Classes.HolderOf(receiver) is { } holder
        )
            return Untyped(call, holder);
        bool isAnalysed = isOwn && listed is null;
        return _modelled.Apply(call, _modelled.Complete(call, listed), isAnalysed ? _project.Call(call) : null, isAnalysed);
    }

    /// <summary>The flows of a call that a model describes in full.</summary>
    public FlowNode? Modelled(CallValues call, TaintModel? model) => _modelled.Apply(call.InOrder(), model, null, isAnalysed: false);

    public FlowNode? Invoke(CallValues call)
    {
        Recursion.Guard();
        foreach (ITaintPack pack in body.Analysis.Packs)
            if (pack.Call(body, call, out FlowNode? result))
                return result;
        return Default(call);
    }

    public FlowNode? ToText(Expr expr, FlowNode? value) => Implied(expr, expr, value, "__toString", [], out FlowNode? text) ? text : value;

    /// <summary>A call that the syntax implies; false if the receiver has no such method.</summary>
    public bool Implied(Expr at, Expr receiver, FlowNode? self, string method, (Expr Syntax, FlowNode? Value)[] arguments, out FlowNode? result)
    {
        result = null;
        PhpType? type = body.TypeOf(receiver);
        if (type is null || !type.Has(Kinds.Instance | Kinds.Template))
            return false;
        Name name = Name.Of(method);
        bool found = false;
        foreach (ClassSymbol symbol in body.Values.ClassesOf(type))
        {
            if (symbol.FindMethod(name) is not { } target)
                continue;
            Argument[] implied = Array.ConvertAll(arguments, each => Argument.Implied(each.Syntax));
            result =
                result.Or(Invoke(new CallValues(at, name, symbol, target, receiver, self, implied, Array.ConvertAll(arguments, each => each.Value))));
            found = true;
        }
        if (found && type.Has(Kinds.AnyString | Kinds.Array | Kinds.Mixed))
            result = result.Or(self);
        return found;
    }

    /// <summary>Calls whatever a value names or is.</summary>
    public FlowNode? CallValue(Expr at, Expr callee, Argument[] arguments, FlowNode?[] values)
    {
        Recursion.Guard();
        Expr defined = body.Locals.Definition(callee);
        if (defined is StaticCall { Name: Identifier { Name.Text: "fromCallable" }, Arguments: [{ Value: not Variable and var wrapped }] })
            return CallValue(at, wrapped, arguments, values);
        // A closure that is an argument has been walked as one. Walking it again would double the work at each level of nesting.
        bool isWalked = callee == at || (callee is Closure && at is CallExpr outer && Array.Exists(outer.Arguments, each => each.Value == callee));
        FlowNode? value = isWalked ? null : body.Values.Of(callee);
        if (body.Closures.Definition(callee) is Closure closure)
            return body.Closures.Call(closure, at, callee is Variable, arguments, values);
        Expr? receiver = (body.Closures.Definition(callee) as MethodCall)?.Object ?? (defined as ArrayLiteral)?.Items.FirstOrDefault()?.Value;
        if (body.Closures.NamedFunction(callee) is { } target)
        {
            receiver = target.IsStatic || target.Owner is null ? null : receiver ?? callee;
            FlowNode? self = receiver is Variable or PropertyFetch ? body.Values.Of(receiver) : null;
            var call = new CallValues(at, target.Name, target.Owner, target, receiver, self, arguments, values);
            return Invoke(call).Keep(ValueFlows.KindsAllowedBy(target.Signature.NativeReturn));
        }
        if (defined is ArrayLiteral { Items: [{ Value: var owner }, { Value: var method }] } && ClassesOf(owner) is [_, ..] classes)
        {
            Graph.Sink(callee, value.At(PathKeys.Element(1)), TaintKinds.Callable, Graph.SourceText(callee) + "()");
            return Computed(new CallValues(at, null, null, null, owner, value.At(PathKeys.Element(0)), arguments, values), method, classes);
        }
        if (body.TypeOf(callee)?.Single?.Kind != Kinds.Closure)
            Graph.Sink(callee, value, TaintKinds.Callable, Graph.SourceText(callee) + "()");
        return body.Closures.CallUnknown(callee, value, arguments, values).Or(Kept(at, callee, arguments, values));
    }

    /// <summary>The classes of a receiver. That of <c>$this</c> is known even if an ancestor is missing.</summary>
    internal ClassSymbol[] ClassesOf(Expr receiver) =>
        body.Values.ClassesOf(body.TypeOf(receiver)) is var classes
        && classes is []
        && receiver is Variable { Name.Text: "this" }
        && body.Body.Self is { } self
            ? [self]
            : classes;

    internal ClassSymbol? ClassNamedBy(Node name) => name is NameRef owner ? Codebase.FindClass(body.Scope.ClassNamed(owner.Resolved)) : null;

    /// <summary>What a call passes for the parameter at a position, by that position or by name.</summary>
    internal Expr? ArgumentAt(CallExpr call, int position)
    {
        Name? name = (body.Body.Model.TargetsOf(call).FirstOrDefault() as FunctionSymbol)?.Signature.Parameters.ElementAtOrDefault(position)?.Name;
        return call.Arguments.Where((each, i) => each.Name is { } given ? given.Name == name : i == position).FirstOrDefault()?.Value;
    }

    /// <summary>Evaluates the subject of a <c>foreach</c>.</summary>
    internal FlowNode? Iterate(Expr subject)
    {
        FlowNode? value = body.Values.Of(subject);
        FlowNode? rows = body.TypeOf(subject)?.Has(Kinds.Instance | Kinds.Mixed) == true ? value.At(StoredColumns.Rows).AsElement() : null;
        return rows.Or(Implied(subject, subject, value, "getIterator", [], out FlowNode? iterator) ? iterator : value);
    }

    internal FlowNode? Pipe(Binary pipe) => CallValue(pipe, pipe.Right, [Argument.Implied(pipe.Left)], [body.Values.Of(pipe.Left)]);

    internal FlowNode? Of(CallExpr call)
    {
        if (call.IsFirstClassCallable)
            return null;
        Expr? receiver = (call as MethodCall)?.Object;
        FlowNode? self = receiver is null ? null : body.Values.Of(receiver);
        Node written = call switch
        {
            FunctionCall function => function.Callee,
            MethodCall method => method.Name,
            StaticCall method => method.Name,
            _ => ((NewExpr)call).Class,
        };
        if (call is NewExpr { Class: Expr } or StaticCall { Class: Expr } or MethodCall { Name: Expr } or StaticCall { Name: Expr })
            CheckComputed(call, (call as StaticCall)?.Class as Expr ?? (Expr)written);
        FlowNode?[] values = call.Arguments.Length == 0 ? [] : new FlowNode?[call.Arguments.Length];
        for (int i = 0; i < values.Length; i++)
            values[i] = body.Values.Of(call.Arguments[i].Value);
        body.Columns.Observe(call, ((written as NameRef)?.Global ?? (written as Identifier)?.Name)?.Folded.Text, values);
        if (call is FunctionCall { Callee: Expr callee })
            return CallValue(call, callee, call.Arguments, values);

        Name? name =
            call is NewExpr ? Known.Construct
            : written is NameRef called ? called.Global
            : (written as Identifier)?.Name;
        ClassSymbol[] classes = call switch
        {
            MethodCall => ClassesOf(receiver!),
            NewExpr when body.Values.ClassesOf(body.TypeOf(call)) is [_, ..] made => made,
            NewExpr or StaticCall when ClassNamedBy((call as StaticCall)?.Class ?? written) is { } named => [named],
            _ => [],
        };
        var evaluated = new CallValues(call, name, null, null, receiver, self, call.Arguments, values);
        return name is null && classes is [_, ..]
            ? Computed(evaluated, (Expr)written, classes)
            : Resolve(evaluated, classes, body.Body.Model.TargetsOf(call));
    }

    private static ClassSymbol? Inheriting(ClassSymbol[] classes, ClassSymbol? declarer)
    {
        if (declarer is not null)
            foreach (ClassSymbol each in classes)
                if (each.IsA(declarer))
                    return each;
        return classes is [var first, ..] ? first : declarer;
    }

    private static Symbol[] OwnMethods(ClassSymbol[] classes, Name name) =>
        [.. classes.Select(each => each.FindMethod(name)).OfType<FunctionSymbol>().Where(each => each.File.Origin == SymbolOrigin.Project)];

    private static FunctionSymbol? OwnMagic(ClassSymbol? owner, Expr call) =>
        call is not NewExpr && owner?.FindMethod(call is StaticCall ? Known.CallStatic : Known.Call) is { File.Origin: SymbolOrigin.Project } magic
            ? magic
            : null;

    /// <param name="targets">What the checker has found, which is nothing in a class with a missing ancestor.</param>
    private FlowNode? Resolve(CallValues call, ClassSymbol[] classes, Symbol[] targets)
    {
        if (targets is [] && call.Name is { } name)
            targets = classes is [] ? [] : OwnMethods(classes, name);
        FlowNode? result = null;
        bool isResolved = false;
        foreach (Symbol symbol in targets)
        {
            if (symbol is not FunctionSymbol target || target.Owner is null != call is { Node: FunctionCall, Receiver: null })
                continue;
            isResolved = true;
            ClassSymbol? owner = Inheriting(classes, target.Owner);

            // A @method tag only describes what __call does.
            result = result.Or(Run(call, owner, (target.Syntax is null ? OwnMagic(owner, call.Node) : null) ?? target));
            if (target.Signature.Return is { IsNever: true })
                body.EndPath();
        }
        ClassSymbol? first = Inheriting(classes, null);
        return isResolved ? result : Invoke(call with { Class = first, Target = call.Name is null ? null : OwnMagic(first, call.Node) });
    }

    private FlowNode? Run(CallValues call, ClassSymbol? owner, FunctionSymbol target) =>
        Invoke(
            call.Node is StaticCall && !target.IsStatic && body.Body.Self?.IsA(target.Owner!) == true
                ? call with { Class = owner, Target = target, Receiver = ProjectCalls.ImplicitThis, This = body.Read(call.Node, Known.This) }
                : call with { Class = owner, Target = target }
        );

    /// <summary>
    /// A call of each method whose name the computed one can be. If that is a parameter, as in a <c>__call</c> that forwards, each
    /// method is called only for the callers that name it.
    /// </summary>
    private FlowNode? Computed(CallValues call, Expr name, ClassSymbol[] classes)
    {
        int? parameter = body.Writes.UnchangedParameter(name) is < Premises.Receiver and int index ? index : null;
        string?[] known = [.. body.TypeOf(name)?.Atoms.Select(atom => (atom as StringAtom)?.Value) ?? [null]];
        string[] ends = body.Texts.ShapeOf(name).Split(TextFlows.Hole);
        bool isSpread = Array.Exists(call.Arguments, each => each.Unpack);
        bool Fits(FunctionSymbol method) =>
            method.File.Origin == SymbolOrigin.Project
            && (isSpread || method.Signature.At(call.Arguments.Length) is not { IsOptional: false, IsVariadic: false })
            && (parameter is not null || ends is not ["", .., ""])
            && method.Name.Text.StartsWith(ends[0], StringComparison.OrdinalIgnoreCase)
            && method.Name.Text.EndsWith(ends[^1], StringComparison.OrdinalIgnoreCase);

        (FlowNode? result, bool isResolved, Key outer) = (null, false, Graph.Copy);
        foreach (ClassSymbol owner in classes)
        {
            IEnumerable<Name> names = known.Contains(null)
                ? owner.Lineage.LookupOrder.SelectMany(each => each.Members.Methods.Values).Where(Fits).Select(each => each.Name).Distinct()
                : known.Select(each => Name.Of(each!));
            body.Alternatively(names, each =>
            {
                FlowNode? Named(FlowNode? value) =>
                    parameter is { } own ? new ParameterTest(own, PathKeys.Element(each.Text), true).Guard(value) : value;
                FlowNode? Passed(FlowNode? value) => Named(parameter is { } own ? value?.Derive(FlowOp.IfConstant, 0, own) : value);
                (Graph.Copy, isResolved) = (outer.And(each), true);
                Symbol[] target = owner.FindMethod(each) is { } method ? [method] : [];
                CallValues named = call with { Name = each, This = Passed(call.This), Values = Array.ConvertAll(call.Values, Passed) };
                result = result.Or(Named(Resolve(named, [owner], target)));
            });
        }
        Graph.Copy = outer;
        return isResolved ? result : Invoke(call with { Class = classes[0] });
    }

    /// <summary>A call of whatever the receiver turns out to be: a class of the project, a library's with a model, or none that is known.</summary>
    private FlowNode? Untyped(CallValues call, Key holder)
    {
        (FlowCall site, FlowNode? result) = _project.CallUntyped(call, holder);
        Key outer = Graph.Copy;
        FlowNode? Only(FlowOp test, Key owner, TaintModel? model)
        {
            FlowNode? Tested(FlowNode? value) => value?.Derive(test, owner.Value, site.Number);
            Graph.Copy = outer.And(owner);
            return Tested(
                _modelled.Apply(
                    call with { This = Tested(call.This), Values = Array.ConvertAll(call.Values, Tested) }, model, null, isAnalysed: false
                )
            );
        }

        result = result.Or(Only(FlowOp.IfUnresolved, default, null));
        foreach ((Name owner, TaintModel model) in body.Analysis.Models.WithMethod(call.Name!))
        {
            call = call with { ClassName = owner };
            result = result.Or(Only(FlowOp.IfClass, owner.Folded.Key, model));
        }
        Graph.Copy = outer;
        return result;
    }

    /// <summary>A callable that was not just passed in may be any that reaches it. One that was gets its arguments through the summary.</summary>
    private FlowNode? Kept(Expr at, Expr callee, Argument[] arguments, FlowNode?[] values)
    {
        if (callee == at || body.Classes.HolderOf(callee) is not { } holder)
            return null;
        if (body.Writes.UnchangedParameter(callee) is null)
            return _project.CallUntyped(new CallValues(at, Known.Invoke, null, null, null, null, arguments, values), holder).Result;
        body.Classes.Pass(holder, Known.Invoke, arguments);
        return null;
    }

    private void CheckComputed(CallExpr call, Expr name) =>
        Graph.Sink(
            name,
            body.TypeOf(name)?.IsOnly(Kinds.AnyObject) == true ? null : body.Values.Of(name),
            TaintKinds.Callable,
            call is NewExpr ? "new " + Graph.SourceText(name) : Graph.SourceText(name) + "()"
        );
}
