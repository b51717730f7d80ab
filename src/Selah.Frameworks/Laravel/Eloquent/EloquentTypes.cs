using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Frameworks;

/// <summary>
/// Follows Eloquent's forwarding of calls (model to builder, relation to builder, builder to scope or query) and types what they give.
/// </summary>
internal sealed class EloquentTypes(Codebase codebase, Lazy<Registrations> registrations, Lazy<Schema> schema)
{
    private static readonly Name Fluent = Name.Of(@"Selah\Laravel\Fluent"),
        Chain = Name.Of("chain"),
        SoftDeletes = Illuminate.Of(@"Database\Eloquent\SoftDeletes");

    // Spelt as declared, because autoloading goes by the spelling.
    private static readonly Name AnyModel = Name.Of(@"Illuminate\Database\Eloquent\Model"),
        QueryBuilder = Name.Of(@"Illuminate\Database\Query\Builder");

    private readonly AttributeTypes _attributes = new(codebase, schema);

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

        // A base model often stands for whichever of its heirs has the method.
        if (IsMacro(method) || (isModel && codebase.Descendants(symbol).Any(heir => heir.HasMethod(method))))
            return new(null, null);

        // Without its model, a builder's scopes cannot be told from mistakes.
        return model is null || model.Name.Folded == Illuminate.Model || (!isModel && mayBeTrashed && method.Text == "restore")
            ? new(null, null)
            : null;
    }

    public PhpType PropertyOf(ClassSymbol model, Name property)
    {
        if (model.FindMethod(property) is { } method && Models.RelationOf(method) is var (related, isMany))
        {
            PhpType one = Instance(related ?? AnyModel) ?? PhpType.Mixed;
            // Whether a related row exists is up to the data.
            return isMany ? CollectionOf(one) ?? PhpType.Mixed : one.OrUnheededNull();
        }
        return _attributes.Of(model, property);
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
            return Relation(call, model);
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

    /// <summary>A relation whose declaration leaves out its class or its model gets those that its body names.</summary>
    private PhpType? Relation(CheckedCall call, PhpType model)
    {
        if (Models.RelationOf(call.Target) is not ({ } related, _) || Instance(related) is not { } other)
            return null;
        var declared = call.Result.Single as InstanceAtom;
        Name? relation =
            call.Target.Signature.Return is null || declared?.Is(Illuminate.Relation) == true ? Models.RelationClassOf(call.Target) ?? declared?.Class
            : declared is { Arguments.Count: 0 } ? declared.Class
            : null;
        return relation is not null && codebase.FindClass(relation)?.IsA(Illuminate.Relation) == true ? Instance(relation, other, model) : null;
    }

    private bool IsMacro(Name method) =>
        registrations.Value.IsMacro(method) || registrations.Value.Mixins.Exists(mixin => codebase.FindClass(mixin)?.HasMethod(method) == true);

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

    public PhpType? CollectionOf(PhpType model) => Instance(Name.Of(@"Illuminate\Database\Eloquent\Collection"), PhpType.Int, model);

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
