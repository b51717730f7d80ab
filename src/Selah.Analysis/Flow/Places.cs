using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

internal static class Places
{
    /// <summary>The place that an expression, already checked, stands for; an assignment stands for its target.</summary>
    public static Place? PlaceOf(this Checker c, Expr expr)
    {
        Recursion.Guard();
        PlaceTable places = c.Body.Places;
        switch (expr)
        {
            case Variable variable:
                return places.Variable(variable.Name);
            case Assignment assignment:
                return c.PlaceOf(assignment.Target);
            case CompoundAssignment assignment:
                return c.PlaceOf(assignment.Target);
            case PropertyFetch fetch when c.OwnerPlaceOf(fetch.Object) is { } owner:
                return c.NameOf(fetch.Name) is { } name ? places.Part(owner, PlaceKind.Property, name) : null;
            case ArrayFetch { Index: { } index } fetch when c.PlaceOf(fetch.Array) is { } array:
                return Element(c, array, index);
            case StaticPropertyFetch { Class: NameRef owner, Name: Identifier property }:
                return places.Static(
                    c.Model.TargetsOf(expr) is [PropertySymbol declared] ? declared.ToString() : $"{owner.Resolved}::${property.Name}"
                );
            case ClassConstantFetch { Class: NameRef owner, Name: Identifier constant } when !Narrower.IsOneValue(c.TypeOf(expr)):
                return places.Static($"{owner.Resolved}::{constant.Name}");
            case MethodCall { Arguments: [], IsFirstClassCallable: false } call
                when c.Model.TargetsOf(call) is [FunctionSymbol method] && c.PlaceOf(call.Object) is { } receiver:
                return ResultOf(c, receiver, method);
            default:
                return null;
        }
    }

    /// <summary>A faulty fetch is reported once: later ones of the same place just give this type.</summary>
    public static void Remember(this Checker c, Expr fetch, PhpType type)
    {
        if (c.PlaceOf(fetch) is { } place)
            c.Flow[place] = new Binding(type);
    }

    /// <summary>References to one object share its properties, which hang from the earliest of them.</summary>
    public static Place? OwnerPlaceOf(this Checker c, Expr owner) =>
        c.PlaceOf(owner) is not { } place ? null
        : c.Flow.Aliases.Length == 0 ? place
        : References.AliasesOf(c.Flow, place).Append(place).MinBy(each => each.Slot);

    public static Place? Element(Checker c, Place array, Expr index) =>
        ArrayKey.Of(c.TypeOf(index)) is { } key ? c.Body.Places.Part(array, PlaceKind.Element, key: key)
        : index is not (Assignment or CompoundAssignment) && c.PlaceOf(index) is { } variable
            ? c.Body.Places.Part(array, PlaceKind.ElementAt, index: variable)
        : null;

    /// <summary>Where the result of a call without arguments is remembered, if calling again must give the same.</summary>
    public static Place? ResultOf(Checker c, Place receiver, FunctionSymbol method) =>
        method.ReturnedProperty is { } property && !method.CanBeOverridden ? c.Body.Places.Part(receiver, PlaceKind.Property, property)
        : c.Settings.MemoizeMethodCallResults
        || method.DeclaredPurity <= Purity.ReadsSelf
        || Reflects(method)
        || c.Body.AssertedMethods.Contains(method.Name.Folded)
            ? c.Body.Places.Part(receiver, PlaceKind.MethodResult, method.Name.Folded)
        : null;

    /// <summary>Declarations do not change while a program runs; only the values of properties do.</summary>
    public static bool Reflects(FunctionSymbol method) =>
        method is { IsBuiltin: true, Owner: { } owner, Signature.Return.HasMixed: false }
        && owner.Name.Text.StartsWith("Reflection", StringComparison.Ordinal);

    /// <summary>A member's name, written out or held in a value whose type gives it away.</summary>
    public static Name? NameOf(this Checker c, Node name) =>
        name is Identifier identifier ? identifier.Name
        : c.TypeOf((Expr)name).StringValue is { } text ? Name.Of(text)
        : null;
}
