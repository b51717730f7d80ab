using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Taint;

namespace Selah.Frameworks;

/// <summary>An attribute as the code sees it, with its accessor and its mutator between that and what is stored.</summary>
internal static class AttributeFlows
{
    public const string Definition = @"Illuminate\Database\Eloquent\Casts\Attribute";

    public static FlowNode? Read(BodyFlows body, Expr at, ClassSymbol model, Name attribute)
    {
        if (Defining(model, attribute, "get") is { } method)
        {
            return body.Graph.Stored(at, body.Graph.Load(Cell(method, "get")));
        }
        if (Models.Caster(model, attribute)?.FindMethod(Name.Of("get")) is { } caster)
            return Cast(body, at, caster, body.Graph.Stored(at, StoredAttributes.Load(body, model, attribute)));
        FlowNode? stored = StoredAttributes.Read(body, at, model, attribute);
        return Models.Accessor(model, attribute) is { File.Origin: SymbolOrigin.Project } accessor ? Call(body, at, model, accessor, stored) : stored;
    }

    public static void Write(BodyFlows body, Expr at, ClassSymbol model, string attribute, FlowNode? value)
    {
        if (value is null)
            return;
        if (Defining(model, Name.Of(attribute), "set") is { } method)
            GraphBuilder.Store(Cell(method, "set"), value);
        else if (model.FindMethod(Name.Of($"set{Illuminate.Studly(attribute)}Attribute")) is { File.Origin: SymbolOrigin.Project } mutator)
            Call(body, at, model, mutator, value);
        else if (Models.Caster(model, Name.Of(attribute))?.FindMethod(Name.Of("set")) is { } caster)
            StoredAttributes.Write(body, model, attribute, Cast(body, at, caster, value));
        else
            StoredAttributes.Write(body, model, attribute == "attributes" ? StoredAttributes.AnyAttribute : attribute, value);
    }

    /// <summary>True if the call is an <c>Attribute::make(get: …, set: …)</c>, whose closures it then connects.</summary>
    public static bool Defines(BodyFlows body, CallValues call)
    {
        if (call.Class?.Name.Text != Definition || call.Node is not CallExpr written || body.Body.Function is not { Owner: { } model } method)
            return false;
        string attribute = Illuminate.Snake(method.Name.Text);
        if (Side(written, "get") is { } getter)
        {
            if (getter.Function.Parameters.Length > 0)
                body.Closures.Parameter(getter, 0).From(StoredAttributes.Load(body, model, Name.Of(attribute)));
            GraphBuilder.Store(Cell(method, "get"), body.Closures.Result(getter));
        }
        if (Side(written, "set") is { Function.Parameters.Length: > 0 } setter)
        {
            body.Closures.Parameter(setter, 0).From(body.Graph.Load(Cell(method, "set")));
            StoredAttributes.Write(body, model, attribute, body.Closures.Result(setter));
        }
        return true;
    }

    private static FlowNode? Call(BodyFlows body, Expr at, ClassSymbol model, FunctionSymbol method, FlowNode? value) =>
        body.Calls.Default(new CallValues(at, method.Name, model, method, null, null, [Argument.Implied(at)], [value]));

    /// <summary>Both methods of a custom cast take the value third.</summary>
    private static FlowNode? Cast(BodyFlows body, Expr at, FunctionSymbol method, FlowNode? value) =>
        body.Calls.Default(
            new CallValues(at, method.Name, method.Owner, method, null, null, [.. Enumerable.Repeat(Argument.Implied(at), 3)], [null, null, value])
        );

    private static FunctionSymbol? Defining(ClassSymbol model, Name attribute, string side) =>
        model.FindMethod(Name.Of(Illuminate.Camel(attribute.Text))) is { File.Origin: SymbolOrigin.Project } method
        && method.Signature.Return?.ToString().StartsWith(Definition, StringComparison.Ordinal) == true
        && method.ReturnedValues().SelectMany(value => value.Chain()).Any(call => Side(call, side) is not null)
            ? method
            : null;

    public static Closure? Side(CallExpr call, string side) =>
        call.CalledName() is "get" or "set"
            ? call.CalledName() == side
                ? call.At(0) as Closure
                : null
            : call.Arguments.Where((each, i) => each.Name is null ? i == (side == "get" ? 0 : 1) : each.Name.Name.Text == side)
                .FirstOrDefault()
                ?.Value as Closure;

    private static Key Cell(FunctionSymbol method, string side) => BodyFlows.KeyOf(method).And(Key.Of(side));
}
