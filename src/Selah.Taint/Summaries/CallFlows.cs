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
        bool isOwn = call.Target is { File.Origin: SymbolOrigin.Project, Syntax: not null };
        TaintModel? listed = _modelled.Listed(call, isOwn);
        bool isAnalysed = isOwn && listed is null;
        return _modelled.Apply(call, _modelled.Complete(call, listed), isAnalysed ? _project.Call(call) : null, isAnalysed);
    }

    /// <summary>The flows of a call that a model describes in full.</summary>
    public FlowNode? Modelled(CallValues call, TaintModel? model) => _modelled.Apply(call, model, null, isAnalysed: false);

    public FlowNode? Invoke(CallValues call)
    {
        Recursion.Guard();
        foreach (ITaintPack pack in body.Analysis.Packs)
            if (pack.Call(body, call, out FlowNode? result))
                return result;
        return Default(call);
    }

    /// <summary>Evaluates the subject of a <c>foreach</c>.</summary>
    internal FlowNode? Iterate(Expr subject)
    {
        FlowNode? value = body.Values.Of(subject);
        return Implied(subject, subject, value, "getIterator", [], out FlowNode? iterator) ? iterator : value;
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
            var call = new CallValues(
                at,
                name,
                symbol,
                target,
                receiver,
                self,
                [.. arguments.Select(each => Argument.Implied(each.Syntax))],
                [.. arguments.Select(each => each.Value)]
            );
            result = Graph.Join(at, result, Invoke(call), slot: 4);
            found = true;
        }
        if (found && type.Has(Kinds.AnyString | Kinds.Array | Kinds.Mixed))
            result = Graph.Join(at, result, self, slot: 4);
        return found;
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
        if (call is FunctionCall { Callee: Expr callee })
            return CallValue(call, callee, call.Arguments, values);

        Name? name =
            call is NewExpr ? Known.Construct
            : written is NameRef called ? called.Global
            : (written as Identifier)?.Name;
        ClassSymbol[] classes = call switch
        {
            MethodCall => body.Values.ClassesOf(body.TypeOf(receiver!)),
            NewExpr => body.Values.ClassesOf(body.TypeOf(call)),
            StaticCall { Class: NameRef owner } when Codebase.FindClass(body.Scope.ClassNamed(owner.Resolved)) is { } named => [named],
            _ => [],
        };
        FlowNode? result = null;
        bool isResolved = false;
        foreach (Symbol symbol in body.Body.Model.TargetsOf(call))
        {
            if (symbol is not FunctionSymbol target || target.Owner is null != call is FunctionCall)
                continue;
            isResolved = true;
            ClassSymbol? owner = Inheriting(classes, target.Owner);
            bool onThis = call is StaticCall && !target.IsStatic && body.Body.Self?.IsA(target.Owner!) == true;
            FlowNode? value = Invoke(
                new CallValues(
                    call,
                    name,
                    owner,
                    target,
                    onThis ? ProjectCalls.ImplicitThis : receiver,
                    onThis ? body.Read(call, Known.This) : self,
                    call.Arguments,
                    values
                )
            );
            result = Graph.Join(call, result, value, slot: 5);
            if (target.Signature.Return is { IsNever: true })
                body.EndPath();
        }
        if (isResolved)
            return result;
        ClassSymbol? first = Inheriting(classes, null);
        FunctionSymbol? magic = call is NewExpr || name is null ? null : first?.FindMethod(call is StaticCall ? Known.CallStatic : Known.Call);
        return Invoke(
            new CallValues(call, name, first, magic?.File.Origin == SymbolOrigin.Project ? magic : null, receiver, self, call.Arguments, values)
        );
    }

    private static ClassSymbol? Inheriting(ClassSymbol[] classes, ClassSymbol? declarer)
    {
        if (declarer is not null)
            foreach (ClassSymbol each in classes)
                if (each.IsA(declarer))
                    return each;
        return classes is [var first, ..] ? first : declarer;
    }

    private void CheckComputed(CallExpr call, Expr name) =>
        Graph.Sink(
            name,
            body.TypeOf(name)?.IsOnly(Kinds.AnyObject) == true ? null : body.Values.Of(name),
            TaintKinds.Callable,
            call is NewExpr ? "new " + Graph.SourceText(name) : Graph.SourceText(name) + "()"
        );

    /// <summary>Calls whatever a value names or is.</summary>
    public FlowNode? CallValue(Expr at, Expr callee, Argument[] arguments, FlowNode?[] values)
    {
        Recursion.Guard();
        if (
            body.Locals.Definition(callee) is StaticCall
            {
                Name: Identifier { Name.Text: "fromCallable" },
                Arguments: [{ Value: not Variable and var wrapped }]
            }
        )
        {
            return CallValue(at, wrapped, arguments, values);
        }
        Expr? definition = body.Closures.Definition(callee);
        FlowNode? value = callee == at ? null : body.Values.Of(callee);
        if (definition is Closure closure)
            return body.Closures.Call(closure, at, callee is Variable, values);
        Atom? type = body.TypeOf(callee)?.Single;
        FunctionSymbol? target =
            definition is not null ? body.Body.Model.TargetsOf(definition).FirstOrDefault() as FunctionSymbol
            : type is null ? null
            : CallableTargets.Find(type, Codebase);
        if (target is not null)
        {
            Expr? receiver =
                target.IsStatic || target.Owner is null
                    ? null
                    : (definition as MethodCall)?.Object ?? (callee as ArrayLiteral)?.Items[0]?.Value ?? callee;
            FlowNode? given = Invoke(
                new CallValues(
                    at,
                    target.Name,
                    target.Owner,
                    target,
                    receiver,
                    receiver is Variable ? body.Values.Of(receiver) : null,
                    arguments,
                    values
                )
            );
            return Graph.Keep(at, given, ValueFlows.KindsAllowedBy(target.Signature.NativeReturn), slot: 6);
        }
        if (type?.Kind != Kinds.Closure)
            Graph.Sink(callee, value, TaintKinds.Callable, Graph.SourceText(callee) + "()");
        body.Closures.CallKept(at, callee, values);
        FlowNode? result = Graph.Apply(at, FlowOp.Read, value, PathKeys.CallResult);
        for (int i = 0; i < values.Length; i++)
        {
            body.Writes.Add(callee, Graph.Apply(at, FlowOp.Wrap, values[i], PathKeys.CallArgument(i)));
        }
        return result;
    }
}
