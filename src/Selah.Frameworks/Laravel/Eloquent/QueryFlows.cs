using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Taint;
using Selah.Types;

namespace Selah.Frameworks;

/// <summary>Calls on models and builders. A builder holds its values bound; what it fetches holds nothing of them.</summary>
internal static class QueryFlows
{
    public static bool Call(BodyFlows body, CallValues call, out FlowNode? result)
    {
        result = null;
        if (call is { Class: null, Name: not null, Node: MethodCall })
            StoredAttributes.Observe(body, call, null);
        if (call is not { Class: { } owner, Name: { } name } || !(owner.IsA(Illuminate.Model) || owner.IsQuery()))
            return false;
        ClassSymbol? model = ModelOf(body, call);
        if (model is not null && owner.FindMethod(name)?.Modifiers.HasFlag(Modifiers.Public) != true && Models.Scope(model, name) is { } scope)
        {
            body.Calls.Default(
                new CallValues(
                    call.Node,
                    scope.Name,
                    model,
                    scope,
                    null,
                    null,
                    [Argument.Implied(call.Receiver ?? call.Node), .. call.Arguments],
                    [null, .. call.Values]
                )
            );
            return true;
        }
        if (model?.Name.Folded == Illuminate.Model)
            model = null;
        if (call.Target?.File.Origin != SymbolOrigin.Project || call.Node is NewExpr)
            StoredAttributes.Observe(body, call, model);
        if (call.Target?.File.Origin == SymbolOrigin.Project)
            return false;
        if (
            owner.IsA(Illuminate.Model)
            && name.Folded.Text is "getattribute" or "getattributevalue" or "getoriginal" or "getraworiginal" or "offsetget"
            && call.Arguments is [{ Value: StringLiteral key }, ..]
        )
        {
            result = StoredAttributes.Read(body, call.Node, owner, Name.Of(key.Value));
            return true;
        }
        if (name.Folded.Text is "toarray" or "attributestoarray" or "getattributes" or "only" && owner.IsA(Illuminate.Model))
        {
            result = StoredAttributes.ReadAll(body, call.Node, owner);
            if (call.Arguments.SelectMany(each => each.Value.Items()).ToArray() is [_, ..] names && result is { } all)
                result = names.Select(each => body.Keys.Wrap(body.Keys.Read(all, each), each)).Union();
            return true;
        }
        if (name.Folded.Text is "where" or "orwhere" or "wherenot" or "orwherenot" or "firstwhere" && call.Arguments is [var first, ..])
            CheckConditions(body, call, first);
        FlowNode? value = body.Calls.Default(call);
        if (name.Folded.Text is "value" or "pluck" && call.Arguments is [{ Value: StringLiteral column }, ..])
        {
            result = Column(body, call, model, column);
            return true;
        }
        if (body.Values.ClassesOf(body.TypeOf(call.Node)).Any(each => each.IsQuery()))
            result = value.Keep(~TaintKinds.Sql);
        else if (body.Analysis.Models.ForMethod(owner, name, out _) is { Source: not 0 })
            result = value;
        return true;
    }

    /// <summary>What a collection gives when it is asked for one attribute of all its items.</summary>
    public static FlowNode? Plucked(BodyFlows body, CallValues call)
    {
        if (
            call is not { Name.Text: "pluck" or "implode" or "value", Receiver: { } items, Arguments: [{ Value: StringLiteral column }, ..] }
            || call.Class?.IsA(Illuminate.Enumerable) == false
        )
            return null;
        PhpType? item = body.TypeOf(items)?.Find<InstanceAtom>() is { Arguments: [.., var last] } ? last : null;
        return AttributeFlows.MayBeAnyModel(item)
            ? Column(body, call, null, column)
            : body.Values.ClassesOf(item).Where(each => each.IsA(Illuminate.Model)).Select(model => Column(body, call, model, column)).Union();
    }

    private static FlowNode? Column(BodyFlows body, CallValues call, ClassSymbol? model, StringLiteral column)
    {
        var attribute = Name.Of(column.Value.Split('.')[^1]);
        ModelCatalog catalog = ModelCatalog.Of(body)!;
        FlowNode? stored =
            model is null
                ? catalog.ModelsWith(attribute).Select(each => StoredAttributes.Load(body, each, attribute)).Union().Keep(StoredAttributes.Markup)
            : catalog.HoldsText(model, attribute) ? StoredAttributes.Load(body, model, attribute)
            : null;
        return stored is null ? null : body.Graph.Stored(call.Node, stored);
    }

    private static ClassSymbol? ModelOf(BodyFlows body, CallValues call) =>
        call.Class!.IsA(Illuminate.Model) ? call.Class
        : call.Receiver is not null
        && body.TypeOf(call.Receiver)?.Erased().Find<InstanceAtom>() is { } builder
        && Models.Queried(builder, body.Analysis.Codebase) is { } model
            ? body.Analysis.Codebase.FindClass(model.Class)
        : null;

    /// <summary>The first argument is a column, a map from columns to values, or a list of argument lists.</summary>
    private static void CheckConditions(BodyFlows body, CallValues call, Argument first)
    {
        (Expr conditions, FlowNode? value) = (first.Value, call.Values[0]);
        void Sink(FlowNode? column) => body.Graph.Sink(conditions, column, TaintKinds.Sql, SinkLabels.Of(call));
        if (value is null || conditions is Closure)
            return;
        if (first.Unpack || body.TypeOf(conditions)?.Single is not ArrayAtom array)
        {
            // Text has all its parts, so this finds a column too, and leaves out only the values of a map.
            FlowNode? given = first.Unpack ? value.At(PathKeys.Element(0)).Or(value.At(PathKeys.Element("column"))) : value;
            Sink(given.At(PathKeys.Keys).Or(given.At(PathKeys.AnyIndex).At(PathKeys.Element(0))));
            return;
        }
        Sink(value.At(PathKeys.Keys));
        foreach (
            Field row in array
                .Fields.Where(field => field.Key.IsInt)
                .Concat(array.IsSealed || !array.RestKey.Has(Kinds.Int) ? [] : [new Field(default, array.RestValue, IsOptional: true)])
        )
        {
            FlowNode? arguments = value.At(row.IsOptional ? PathKeys.AnyElement : PathKeys.Element(row.Key.ToString()));
            if (row.Type.Single is ArrayAtom { IsList: true })
                foreach (string position in (string[])["0", "3"])
                    Sink(arguments.At(PathKeys.Element(position)));
            else if (row.Type.Has(Kinds.Array | Kinds.Mixed))
                Sink(arguments);
        }
    }
}
