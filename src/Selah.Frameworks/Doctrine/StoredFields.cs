using Selah.Symbols;
using Selah.Syntax;
using Selah.Taint;
using Selah.Types;

namespace Selah.Frameworks;

/// <summary>What is written to a column of an entity goes to a cell, as it goes to the database, and is there wherever that field is read.</summary>
internal static class StoredFields
{
    public static FlowNode? Read(BodyFlows body, Expr at, PropertySymbol property, string? label = null) =>
        HoldsText(body, property) ? body.Graph.Stored(at, body.Graph.Load(Cell(property.Name).And(property.Declarer.Name)), label) : null;

    /// <summary>The field of this name of any entity.</summary>
    public static FlowNode? ReadAny(BodyFlows body, Expr at, Name field) => body.Graph.Stored(at, body.Graph.Load(Cell(field)), "." + field.Text);

    public static void Write(BodyFlows body, PropertySymbol property, FlowNode? value)
    {
        if (value is null || !HoldsText(body, property))
            return;
        GraphBuilder.Store(Cell(property.Name).And(property.Declarer.Name), value);
        GraphBuilder.Store(Cell(property.Name), value);
    }

    public static bool HoldsText(BodyFlows body, PropertySymbol property) =>
        property.File.Origin == SymbolOrigin.Project
        && property.Type?.Has(Kinds.AnyString | Kinds.Array | Kinds.Mixed) != false
        && Array.Find(body.Analysis.Packs, each => each is DoctrinePack) is DoctrinePack doctrine
        && doctrine.IsColumn(property);

    private static Key Cell(Name field) => Key.Of("Doctrine's field").And(field);
}
