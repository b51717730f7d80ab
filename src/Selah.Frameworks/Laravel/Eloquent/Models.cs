using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Frameworks;

/// <summary>What the source of a model class says about its scopes, relations, casts and accessors.</summary>
internal static class Models
{
    private const string Relations = @"Illuminate\Database\Eloquent\Relations\";

    private static readonly string[] Refinements = ["where", "orwhere", "order", "with", "latest", "oldest", "select", "using"];

    public static bool IsQuery(this ClassSymbol symbol) =>
        symbol.IsA(Illuminate.BuilderContract)
        || symbol.IsA(Illuminate.QueryBuilder)
        || symbol.IsA(Illuminate.EloquentBuilder)
        || symbol.IsA(Illuminate.Relation);

    /// <summary>The model itself, or the one that a builder or a relation finds.</summary>
    public static InstanceAtom? Queried(InstanceAtom receiver, Codebase codebase)
    {
        if (codebase.FindClass(receiver.Class) is not { } symbol)
            return null;
        if (symbol.IsA(Illuminate.Model))
            return receiver;
        return
            symbol.IsQuery()
            && receiver.Arguments is [var first, ..]
            && first.Erased().Single is InstanceAtom model
            && codebase.FindClass(model.Class)?.IsA(Illuminate.Model) == true
            ? model
            : null;
    }

    public static FunctionSymbol? Scope(ClassSymbol model, Name name) =>
        model.FindMethod(Name.Of("scope" + name.Text)) ?? (model.FindMethod(name) is { } method && HasScopeAttribute(method) ? method : null);

    public static bool HasScopeAttribute(FunctionSymbol method) =>
        Array.Exists(method.Attributes, each => each.Name.Resolved.Text == @"Illuminate\Database\Eloquent\Attributes\Scope");

    /// <summary>For a method that defines a relation: the related model, if it is named, and whether there are many.</summary>
    public static (Name? Related, bool IsMany)? RelationOf(FunctionSymbol method)
    {
        foreach (
            CallExpr call in method
                .ReturnedValues()
                .SelectMany(value => value.Chain())
                .Where(each => each is MethodCall { Object: Variable { Name.Text: "this" } })
        )
        {
            Name? related = call.At(0).ClassName() is { Text: "self" or "static" } ? method.Owner!.Name : call.At(0).ClassName();
            switch (call.CalledName())
            {
                case "hasone" or "hasonethrough" or "belongsto" or "morphone" or "morphto":
                    return (related, false);
                case "hasmany" or "hasmanythrough" or "belongstomany" or "morphmany" or "morphtomany" or "morphedbymany":
                    return (related, true);
            }
        }
        return null;
    }

    public static Expr? Cast(ClassSymbol model, Name attribute) =>
        (model.FindMethod(Name.Of("casts"))?.ReturnedValues() ?? [])
            .Append(model.FindProperty(Name.Of("casts"))?.Default)
            .Select(casts => casts.Entry(attribute.Text))
            .FirstOrDefault(cast => cast is not null);

    /// <summary>The class of the project that an attribute is cast with.</summary>
    public static ClassSymbol? Caster(ClassSymbol model, Name attribute) =>
        Cast(model, attribute) is { } cast
        && ((cast as Binary)?.Left ?? cast).ClassName() is { } name
        && model.Codebase.FindClass(name) is { File.Origin: SymbolOrigin.Project } caster
        && caster.IsA(Illuminate.Of(@"Contracts\Database\Eloquent\CastsAttributes"))
            ? caster
            : null;

    /// <summary>The class of the relation that a method returns, if all that it does after defining it is to refine it.</summary>
    public static Name? RelationClassOf(FunctionSymbol method) =>
        method.ReturnedValues().ToArray() is [var returned]
        && returned.Chain().ToArray() is [.. var refinements, MethodCall { Object: Variable { Name.Text: "this" }, Name: Identifier defining }]
        && Array.TrueForAll(refinements, call => Array.Exists(Refinements, start => call.CalledName().StartsWith(start, StringComparison.Ordinal)))
            ? Name.Of(Relations + (defining.Name.Text == "morphedByMany" ? "MorphToMany" : Illuminate.Studly(defining.Name.Text)))
            : null;

    public static FunctionSymbol? Accessor(ClassSymbol model, Name attribute) =>
        model.FindMethod(Name.Of($"get{Illuminate.Studly(attribute.Text)}Attribute"));

    public static bool IsFillable(ClassSymbol model, Name attribute)
    {
        string?[] Listed(string property) => [.. model.FindProperty(Name.Of(property))?.Default.Items().Select(each => each.Text()) ?? []];
        return Listed("fillable") is [_, ..] fillable
            ? fillable.Contains(attribute.Text) || fillable.Contains(null)
            : !Listed("guarded").Contains(attribute.Text);
    }
}
