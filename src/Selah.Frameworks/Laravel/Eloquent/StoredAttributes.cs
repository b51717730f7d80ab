using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Taint;
using Selah.Types;

namespace Selah.Frameworks;

/// <summary>
/// What is written to an attribute of a model goes to a cell, as it goes to the database, and is there wherever that attribute is read.
/// </summary>
internal static class StoredAttributes
{
    /// <summary>These stand for an array of attributes whose keys are not all known, with and without the model's guard.</summary>
    public const string AnyFillable = "fillable *",
        AnyAttribute = "any *";

    public static FlowNode? Read(BodyFlows body, Expr at, ClassSymbol model, Name attribute)
    {
        if (model.File.Origin != SymbolOrigin.Project || model.FindProperty(attribute) is not null)
            return null;
        if (
            attribute.Text is "created_at" or "updated_at" or "deleted_at"
            || Models.Cast(model, attribute).Text()?.Split(':')[0]
                is "hashed"
                    or "int"
                    or "integer"
                    or "float"
                    or "decimal"
                    or "bool"
                    or "boolean"
                    or "date"
                    or "datetime"
                    or "immutable_date"
                    or "immutable_datetime"
                    or "timestamp"
        )
            return null;
        if (model.FindMethod(attribute) is { } method && Models.RelationOf(method) is not null)
            return null;

        // A model's documented type is that of its column, which the database enforces.
        PhpType? type = body.TypeOf(at)?.Unmarked(TypeMarks.FromDocblock);
        if (type?.IsOnly(Kinds.AnyObject | Kinds.AnyNumber | Kinds.AnyBool | Kinds.Null) == true || attribute.Text == "id")
            return null;
        if (body.Analysis.Packs.OfType<CallbackFlows>().Single().Schema.Find(model, attribute) is not (Column.Text or Column.Other))
            return null;
        return body.Graph.Stored(at, Load(body, model, attribute));
    }

    public static FlowNode? Load(BodyFlows body, ClassSymbol model, Name attribute)
    {
        GraphBuilder graph = body.Graph;
        FlowNode? stored = graph.Load(Cell(model, attribute.Text));
        if (Models.IsFillable(model, attribute))
            stored = stored.Or(graph.Load(Cell(model, AnyFillable)).At(PathKeys.Element(attribute.Text)));
        return stored.Or(graph.Load(Cell(model, AnyAttribute)).At(PathKeys.Element(attribute.Text)));
    }

    public static void Write(BodyFlows body, ClassSymbol model, string attribute, FlowNode? value)
    {
        if (value is null || model.File.Origin != SymbolOrigin.Project)
            return;

        // The row may be read back as any class above or below the one that it was written through.
        foreach (
            ClassSymbol each in model
                .Lineage.LookupOrder.Where(each => each.File.Origin == SymbolOrigin.Project)
                .Concat(body.Analysis.Codebase.Descendants(model))
        )
            GraphBuilder.Store(Cell(each, attribute), value);
    }

    /// <summary>Notes the attributes that a call assigns.</summary>
    public static void Observe(BodyFlows body, CallValues call, ClassSymbol model)
    {
        string name = call.Name!.Folded.Text;
        if (name == "setattribute" && call.Arguments is [{ Value: StringLiteral key }, _])
            AttributeFlows.Write(body, call.Node, model, key.Value, call.Values[1]);
        bool isGuarded =
            name is "__construct" or "fill" or "create" or "make" or "firstorcreate" or "firstornew" or "createorfirst" or "updateorcreate"
            || (name == "update" && call.Node is MethodCall && call.Class!.IsA(Illuminate.Model));
        if (!isGuarded && name is not ("forcefill" or "forcecreate" or "update" or "insert" or "insertgetid" or "updateorinsert"))
            return;
        foreach ((Argument argument, FlowNode? value) in call.Arguments.Zip(call.Values))
        {
            if (argument.Value is not ArrayLiteral list || list.Entries().Count() < list.Items.Length)
                Write(body, model, isGuarded ? AnyFillable : AnyAttribute, value);
            else
                foreach ((string attribute, _) in list.Entries().Where(entry => !isGuarded || Models.IsFillable(model, Name.Of(entry.Key))))
                    AttributeFlows.Write(body, list, model, attribute, body.Values.ElementOf(list, value, attribute));
        }
    }

    private static Key Cell(ClassSymbol model, string attribute) => Key.Of("attribute " + attribute).And(model.Name);
}
