using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Frameworks;

/// <summary>Follows Eloquent's forwarding of calls (model to builder, relation to builder, builder to scope or query) and types what they give.</summary>
internal sealed class EloquentTypes(Codebase codebase)
{
    private static readonly Name Fluent = Name.Of(@"Selah\Laravel\Fluent"),
        Chain = Name.Of("chain"),
        SoftDeletes = Illuminate.Of(@"Database\Eloquent\SoftDeletes");

    // Spelt as declared, because autoloading goes by the spelling.
    private static readonly Name AnyModel = Name.Of(@"Illuminate\Database\Eloquent\Model"),
        QueryBuilder = Name.Of(@"Illuminate\Database\Query\Builder");

    public ForwardedMethod? FindMethod(ClassSymbol symbol, InstanceAtom receiver, Name method)
    {
        bool isModel = symbol.IsA(Illuminate.Model);
        if (!isModel && !symbol.IsQuery())
            return null;
        InstanceAtom? queried = Models.Queried(receiver, codebase);
        ClassSymbol? model = queried is null ? null : codebase.FindClass(queried.Class);
        InstanceAtom? builder = BuilderOf(queried),
            holder = isModel ? builder : receiver;
        FunctionSymbol? chain = codebase.FindClass(Fluent)?.FindMethod(Chain);
        if (builder is null)
            return null;
        if (model is not null && Models.Scope(model, method) is not null)
            return new(chain, holder);
        if (!symbol.IsA(Illuminate.QueryBuilder) && Public(builder.Class, method) is { } own)
            return new(own, isModel || own.Signature.Return?.Single is not InstanceAtom { IsStatic: true } ? builder : receiver);
        if (Public(QueryBuilder, method) is { } inherited)
            return new(inherited, holder);
        if (isModel && symbol.FindMethod(method) is { } hidden && method.Text is "increment" or "decrement")
            return new(hidden, receiver);
        bool mayBeTrashed =
            model is null || model.Name.Folded == Illuminate.Model || model.Lineage.Ancestors.Any(each => each.Name.Folded == SoftDeletes);
        if (
            method.Text.StartsWith("where", StringComparison.Ordinal)
            || (mayBeTrashed && method.Text is "withtrashed" or "onlytrashed" or "withouttrashed")
        )
            return new(chain, holder);

        // Without its model, a builder's scopes cannot be told from mistakes.
        return model is null || model.Name.Folded == Illuminate.Model || (!isModel && mayBeTrashed && method.Text == "restore")
            ? new(null, null)
            : null;
    }

    /// <summary>Columns are not known, so any name that is no relation, accessor or cast is taken for one.</summary>
    public PhpType PropertyOf(ClassSymbol model, Name property)
    {
        if (model.FindMethod(property) is { } method && Models.RelationOf(method) is var (related, isMany))
        {
            PhpType one = Instance(related ?? AnyModel) ?? PhpType.Mixed;
            return isMany ? CollectionOf(one) ?? PhpType.Mixed : MaybeNull(one);
        }
        if (Models.Accessor(model, property) is { } accessor)
            return accessor.Signature.Return is { IsOpen: false } type ? type : PhpType.Mixed;
        Expr? cast = Models.Cast(model, property);
        PhpType? value = (cast.Text()?.Split(':')[0] ?? (property.Text is "created_at" or "updated_at" or "deleted_at" ? "datetime" : null)) switch
        {
            "int" or "integer" or "timestamp" => PhpType.Int,
            "float" or "double" or "real" => PhpType.Float,
            "bool" or "boolean" => PhpType.Bool,
            "string" or "decimal" or "hashed" => PhpType.String,
            "array" or "json" => ArrayAtom.Of(PhpType.ArrayKey, PhpType.Mixed),
            "date" or "datetime" => Instance(Name.Of(@"Illuminate\Support\Carbon")),
            "immutable_date" or "immutable_datetime" => Instance(Name.Of(@"Carbon\CarbonImmutable")),
            "collection" => Instance(Name.Of(@"Illuminate\Support\Collection")),
            _ => cast.ClassName() is { } name && codebase.FindClass(name)?.Form == ClassKind.Enum ? Instance(name) : null,
        };
        return value is null ? PhpType.Mixed : MaybeNull(value);
    }

    /// <summary>Laravel 10 declares no generics, and later versions lose them through forwarding, so the model is carried here.</summary>
    public PhpType? ResultOf(CheckedCall call) => Fetched(call) ?? Chained(call);

    private PhpType? Fetched(CheckedCall call)
    {
        if (call.Receiver is null || codebase.FindClass(call.Receiver.Class) is not { } receiver)
            return null;
        InstanceAtom? queried = Models.Queried(call.Receiver, codebase);
        if (queried is null && !receiver.IsA(Illuminate.EloquentBuilder) && !receiver.IsA(Illuminate.Relation))
            return null;
        PhpType model = queried is null || queried.Is(Illuminate.Model) ? PhpType.Mixed : queried;
        if (call.Target.File.Origin == SymbolOrigin.Project)
        {
            // A relation whose declaration names no model gets the one that its body names.
            return
                call.Result.Single is InstanceAtom { Arguments.Count: 0 } relation
                && Models.RelationOf(call.Target) is ({ } related, _)
                && Instance(related) is { } other
                && codebase.FindClass(relation.Class) is { } symbol
                && symbol.IsA(Illuminate.Relation)
                ? Instance(relation.Class, other, model)
                : null;
        }
        PhpType? key = call.Arguments.Length == 0 ? null : call.Model.TypeOf(call.Arguments[0].Value);
        bool onModel = call.Target.Owner!.IsA(Illuminate.Model);
        return call.Target.Name.Folded.Text switch
        {
            "query" or "newquery" or "newmodelquery" or "newquerywithoutscopes" or "with" or "on" when onModel => BuilderOf(queried),
            "all" when onModel => CollectionOf(model),
            _ when onModel => null,
            "find" or "findorfail" or "findornew" when key?.IsOnly(Kinds.Array) == true => CollectionOf(model),
            "get" or "findmany" or "hydrate" => CollectionOf(model),
            "first" or "firstwhere" or "find" => model.Or(PhpType.Null),
            "findorfail"
            or "findornew"
            or "firstorfail"
            or "firstornew"
            or "firstorcreate"
            or "createorfirst"
            or "updateorcreate"
            or "create"
            or "forcecreate"
            or "make"
            or "sole"
            or "getmodel" => model,
            _ => null,
        };
    }

    /// <summary>Whatever builder the declaration names, a builder or a relation that forwards a call gives back itself.</summary>
    private PhpType? Chained(CheckedCall call)
    {
        bool IsQuery(Atom atom) => atom is InstanceAtom instance && codebase.FindClass(instance.Class)?.IsQuery() == true;
        string name = call.Target.Name.Folded.Text;
        if (
            call.Target.File.Origin == SymbolOrigin.Project
            || call.Target.Owner?.IsQuery() != true
            || name is "tobase" or "fornestedwhere"
            || name.EndsWith("query", StringComparison.Ordinal)
        )
            return null;
        if (
            !(call.Result.Atoms.Any(IsQuery) && call.Result.Atoms.All(atom => IsQuery(atom) || atom.Is(Kinds.Mixed)))
            && name is not ("when" or "unless" or "scopes" or "tap")
        )
            return null;
        PhpType? receiver = call.Node is MethodCall method ? call.Model.TypeOf(method.Object)?.Without(Kinds.Null) : null;
        return receiver?.Atoms.All(IsQuery) == true ? receiver
            : call.Receiver is not null && Models.Queried(call.Receiver, codebase) is { } model ? BuilderOf(model)
            : null;
    }

    // Whether a column or a relation can be null is in the schema, which is not read.
    private static PhpType MaybeNull(PhpType type) => type.Or(PhpType.Null).Marked(TypeMarks.IgnoreNull | TypeMarks.FromDocblock);

    private FunctionSymbol? Public(Name owner, Name method) =>
        codebase.FindClass(owner)?.FindMethod(method) is { } found && !found.Modifiers.HasFlag(Modifiers.Protected) ? found : null;

    private InstanceAtom? BuilderOf(InstanceAtom? model)
    {
        FunctionSymbol? factory = model is null ? null : codebase.FindClass(model.Class)?.FindMethod(Name.Of("newEloquentBuilder"));
        Name builder = factory is { File.Origin: SymbolOrigin.Project, Signature.Return.Single: InstanceAtom custom }
            ? custom.Class
            : Name.Of(@"Illuminate\Database\Eloquent\Builder");
        return (model is null ? Instance(builder) : Instance(builder, model))?.Single as InstanceAtom;
    }

    private PhpType? CollectionOf(PhpType model) => Instance(Name.Of(@"Illuminate\Database\Eloquent\Collection"), PhpType.Int, model);

    /// <summary>With as many type arguments as the installed version's class takes, and always the first.</summary>
    private PhpType? Instance(Name name, params PhpType[] arguments) =>
        codebase.FindClass(name) is not { } symbol
            ? null
            : PhpType.Of(
                symbol.Name,
                arguments is []
                    ? []
                    : [.. Enumerable.Range(0, Math.Max(1, symbol.Templates.Count)).Select(i => arguments.ElementAtOrDefault(i) ?? PhpType.Mixed)]
            );
}
