using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Taint;
using Selah.Types;

namespace Selah.Frameworks;

/// <summary>An attribute as the code sees it, with its accessor and its mutator between that and what is stored.</summary>
internal static class AttributeFlows
{
    public const string Definition = @"Illuminate\Database\Eloquent\Casts\Attribute";

    private static readonly Name Row = Name.Of("stdclass");

    public static FlowNode? Read(BodyFlows body, Expr at, ClassSymbol model, Name attribute)
    {
        if (Defining(model, attribute, "get") is { } method)
        {
            return body.Graph.Stored(at, body.Graph.Load(Cell(method, "get")));
        }
        if (Models.Caster(model, attribute)?.FindMethod(Name.Of("get")) is { } caster)
        {
            FlowNode? filled = StoredAttributes.Filled(body, model, attribute);
            filled = caster.Owner!.FindMethod(Name.Of("set")) is { } setter ? Cast(body, at, setter, filled) : filled;
            return Cast(body, at, caster, body.Graph.Stored(at, StoredAttributes.Load(body, model, attribute).Or(filled)));
        }
        FlowNode? stored = StoredAttributes.Read(body, at, model, attribute);
        return Models.Accessor(model, attribute) is { File.Origin: SymbolOrigin.Project } accessor ? Call(body, at, model, accessor, stored) : stored;
    }

    /// <summary>The markup in an attribute of a value whose type names no model, and which may be any model that has it.</summary>
    public static FlowNode? ReadOfAny(BodyFlows body, Expr at, Name attribute) =>
        ModelCatalog.Of(body)!.ModelsWith(attribute).ToArray() is [_, ..] models
            ? models.Select(model => Read(body, at, model, attribute)).Union().Keep(StoredAttributes.Markup)
        : attribute.Text == "id" || attribute.Text.EndsWith("_id", StringComparison.Ordinal) ? null
        : StoredAttributes.ReadUndeclared(body, at, attribute);

    /// <summary>Whether a value of this type may be a model or a row, though the type does not say which.</summary>
    public static bool MayBeAnyModel(PhpType? type) =>
        type is null
        || type.Has(Kinds.Mixed | Kinds.Object)
        || type.Erased().Atoms.Any(atom => atom is InstanceAtom row && (row.Is(Illuminate.Model) || row.Is(Row)));

    public static bool HasSetter(ClassSymbol model, Name attribute) =>
        (Defining(model, attribute, "set") ?? Mutator(model, attribute.Text)) is not null || Models.Caster(model, attribute) is not null;

    /// <summary>What mass assignment passes for the parameter of a mutator.</summary>
    public static FlowNode? GivenToMutator(BodyFlows body, ParameterSyntax parameter) =>
        body.Body is { Function: { Name.Text: ['s', 'e', 't', .. var rest], Syntax.Parameters: [var first, ..] }, Self: { } model }
        && first == parameter
        && rest.EndsWith("Attribute", StringComparison.Ordinal)
        && model.IsA(Illuminate.Model)
            ? StoredAttributes.Filled(body, model, Name.Of(Illuminate.Snake(rest[..^"Attribute".Length])))
            : null;

    /// <param name="name">It is written out, or computed.</param>
    public static void Write(BodyFlows body, Expr at, ClassSymbol? model, Node name, FlowNode? value)
    {
        if (((name as Identifier)?.Name.Text ?? body.TypeOf((Expr)name)?.StringValue) is { } known)
            Write(body, at, model, known, value);
        else
            StoredAttributes.Write(body, model, StoredAttributes.AnyFillable, body.Keys.Wrap(value.Keep(StoredAttributes.Markup), (Expr)name));
    }

    /// <param name="model">Null if it is not known.</param>
    public static void Write(BodyFlows body, Expr at, ClassSymbol? model, string attribute, FlowNode? value)
    {
        if (value is null)
            return;
        if (model is null)
            StoredAttributes.Write(body, null, attribute, value);
        else if (Defining(model, Name.Of(attribute), "set") is { } method)
            GraphBuilder.Store(Cell(method, "set"), value);
        else if (Mutator(model, attribute) is { } mutator)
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
            body.Closures.Parameter(setter, 0)
                .From(body.Graph.Load(Cell(method, "set")))
                .From(StoredAttributes.Filled(body, model, Name.Of(attribute)));
            StoredAttributes.Write(body, model, attribute, body.Closures.Result(setter));
        }
        return true;
    }

    private static FunctionSymbol? Mutator(ClassSymbol model, string attribute) =>
        model.FindMethod(Name.Of($"set{Illuminate.Studly(attribute)}Attribute")) is { File.Origin: SymbolOrigin.Project } own ? own : null;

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
