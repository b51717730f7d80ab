using Selah.Symbols;
using Selah.Syntax;
using Selah.Taint;
using Selah.Types;

namespace Selah.Frameworks;

/// <summary>
/// What is written to an attribute of a model goes to a cell, as it goes to the database, and is there wherever that attribute is read.
/// </summary>
/// <remarks>
/// What is written to a row of unknown class, as a generic repository does, may be in any model. Such a match is good enough only
/// for markup: all stored text needs escaping, whoever wrote it.
/// </remarks>
internal static class StoredAttributes
{
    /// <summary>These stand for an array of attributes whose keys are not all known, with and without the model's guard.</summary>
    public const string AnyFillable = "fillable *",
        AnyAttribute = "any *";

    public const ulong Markup = TaintKinds.Html | TaintKinds.HasQuotes;

    public static FlowNode? Read(BodyFlows body, Expr at, ClassSymbol model, Name attribute)
    {
        // A model's documented type is that of its column, which the database enforces.
        PhpType? type = body.TypeOf(at)?.Unmarked(TypeMarks.FromDocblock);
        bool mayBeText = type?.IsOnly(Kinds.AnyObject | Kinds.AnyNumber | Kinds.AnyBool | Kinds.Null) != true;
        return mayBeText && model.File.Origin == SymbolOrigin.Project && ModelCatalog.Of(body)!.HoldsText(model, attribute)
            ? body.Graph.Stored(at, Load(body, model, attribute))
            : null;
    }

    /// <summary>The array of all the model's attributes.</summary>
    public static FlowNode? ReadAll(BodyFlows body, Expr at, ClassSymbol model) =>
        ModelCatalog.Of(body)!.TextAttributesOf(model).Select(each => Load(body, model, each).Under(PathKeys.Element(each.Text))).Union() is { } all
            ? body.Graph.Stored(at, all)
            : null;

    public static FlowNode? Load(BodyFlows body, ClassSymbol model, Name attribute)
    {
        FlowNode? forced = Load(body, model, AnyAttribute).At(PathKeys.Element(attribute.Text));
        return Load(body, model, attribute.Text).Or(forced).Or(AttributeFlows.HasSetter(model, attribute) ? null : Filled(body, model, attribute));
    }

    /// <summary>An attribute that no model is known to have holds what is written to it by name, on any.</summary>
    public static FlowNode? ReadUndeclared(BodyFlows body, Expr at, Name attribute) =>
        body.Graph.Stored(at, body.Graph.Load(Undeclared(attribute.Text)));

    /// <summary>What mass assignment gives the attribute, or its mutator.</summary>
    public static FlowNode? Filled(BodyFlows body, ClassSymbol model, Name attribute) =>
        Models.IsFillable(model, attribute) ? Load(body, model, AnyFillable).At(PathKeys.Element(attribute.Text)) : null;

    /// <param name="model">Null if it is not known.</param>
    public static void Write(BodyFlows body, ClassSymbol? model, string attribute, FlowNode? value)
    {
        if (value is null)
            return;
        if (model is null)
        {
            GraphBuilder.Store(Cell(null, attribute), value.Keep(Markup));
            return;
        }

        if (attribute is not (AnyFillable or AnyAttribute))
            GraphBuilder.Store(Undeclared(attribute), value.Keep(Markup));

        // The row may be read back as any class above or below the one that it was written through.
        foreach (ClassSymbol each in model.Lineage.LookupOrder.Concat(body.Analysis.Codebase.Descendants(model)))
            if (each.File.Origin == SymbolOrigin.Project)
                GraphBuilder.Store(Cell(each, attribute), value);
    }

    /// <summary>Notes the attributes that a call assigns.</summary>
    public static void Observe(BodyFlows body, CallValues call, ClassSymbol? model)
    {
        string name = call.Name!.Folded.Text;
        if (name is "setattribute" or "offsetset" && call.Arguments is [var key, _])
            AttributeFlows.Write(body, call.Node, model, key.Value, call.Values[1]);
        bool isGuarded =
            name is "__construct" or "fill" or "create" or "make" or "firstorcreate" or "firstornew" or "createorfirst" or "updateorcreate"
            || (name is "update" or "updatequietly" && call.Node is MethodCall && call.Class?.IsQuery() != true);
        if (!isGuarded && name is not ("forcefill" or "forcecreate" or "update" or "insert" or "insertgetid" or "updateorinsert"))
            return;
        foreach ((Argument argument, FlowNode? value) in call.Arguments.Zip(call.Values))
        {
            if (argument.Value is ArrayLiteral list && list.Entries().Count() == list.Items.Length)
            {
                foreach ((string attribute, _) in list.Entries())
                    if (!isGuarded || model is null || Models.IsFillable(model, Name.Of(attribute)))
                        AttributeFlows.Write(body, list, model, attribute, body.Values.ElementOf(list, value, attribute));
            }
            else if (body.TypeOf(argument.Value)?.Has(Kinds.Array | Kinds.Mixed | Kinds.Iterable) != false)
                Write(body, model, isGuarded || model is null ? AnyFillable : AnyAttribute, value);
        }
    }

    private static FlowNode? Load(BodyFlows body, ClassSymbol model, string cell) =>
        body.Graph.Load(Cell(model, cell)).Or(body.Graph.Load(Cell(null, cell)));

    private static Key Undeclared(string attribute) => Cell(null, "undeclared " + attribute);

    private static Key Cell(ClassSymbol? model, string attribute) => Key.Of("attribute " + attribute).And(model?.Name);
}
