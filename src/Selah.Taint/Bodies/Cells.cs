using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Taint;

/// <summary>Names the places that the whole program shares.</summary>
internal static class Cells
{
    private enum Sort
    {
        Global,
        GlobalOfFunctions,
        StaticVariable,
        StaticProperty,
        Thrown,
        Constant,
        Lent,
    }

    public static Key Session { get; } = Global("_SESSION");

    /// <summary>What any code puts in a global. Only functions read it: one script's variables are not another's.</summary>
    public static Key Global(string variable) => Key.Of(variable).And((int)Sort.Global);

    /// <summary>What functions put in a global, which a script may read too.</summary>
    public static Key GlobalOfFunctions(string variable) => Key.Of(variable).And((int)Sort.GlobalOfFunctions);

    public static Key? Global(BodyFlows body, ArrayFetch fetch) =>
        fetch is { Array: Variable { Name.Text: "GLOBALS" }, Index: { } index } && body.TypeOf(index)?.StringValue is { } name ? Global(name) : null;

    public static Key StaticVariable(Key function, Name variable) => function.And(variable).And((int)Sort.StaticVariable);

    public static Key? StaticProperty(BodyFlows body, StaticPropertyFetch fetch) =>
        body.Body.Model.TargetsOf(fetch) is [PropertySymbol property]
            ? property.Owner.Name.Key.And(property.Name).And((int)Sort.StaticProperty)
            : null;

    public static Key Lent(FunctionSymbol method, Name variable) => BodyFlows.KeyOf(method).And(variable).And((int)Sort.Lent);

    public static Key Thrown(Name exception) => exception.Folded.Key.And((int)Sort.Thrown);

    public static Key Constant(Name name) => name.Key.And((int)Sort.Constant);
}
