using Selah.Symbols;
using Selah.Syntax;
using Selah.Taint;

namespace Selah.Frameworks;

/// <summary>Which attributes of the project's models can hold text.</summary>
internal sealed class ModelCatalog(Codebase codebase, Lazy<Schema> schema)
{
    private static readonly Name Root = Name.Of(@"Illuminate\Database\Eloquent\Model");

    private ILookup<Name, ClassSymbol>? _byAttribute;

    /// <summary>Null if the project does not use Laravel.</summary>
    public static ModelCatalog? Of(BodyFlows body) => (Array.Find(body.Analysis.Packs, each => each is LaravelTaint) as LaravelTaint)?.Models;

    public bool HoldsText(ClassSymbol model, Name attribute) =>
        attribute.Text is not ("id" or "created_at" or "updated_at" or "deleted_at")
        && model.FindProperty(attribute) is null
        && !IsCastFromText(Models.Cast(model, attribute).Text()?.Split(':')[0])
        && (model.FindMethod(attribute) is not { } method || Models.RelationOf(method) is null)
        && schema.Value.Find(model, attribute) is Column.Text or Column.Other;

    /// <summary>Those that its table, its <c>$fillable</c> or its docblock names.</summary>
    public IEnumerable<Name> TextAttributesOf(ClassSymbol model) =>
        schema
            .Value.ColumnsOf(model)
            .Concat(model.FindProperty(Name.Of("fillable"))?.Default.Items().Select(each => each.Text()).OfType<string>() ?? [])
            .Select(each => Name.Of(each))
            .Union(model.Magic.Readable.Where(each => each.Value.Has(Types.Kinds.AnyString)).Select(each => each.Key))
            .Where(each => HoldsText(model, each));

    public IEnumerable<ClassSymbol> ModelsWith(Name attribute)
    {
        IReadOnlyList<ClassSymbol> all = AllModels();
        return (_byAttribute ??= Index(all))[attribute];
    }

    /// <summary>The models that have a public method of the project's own under this name, one for each such method.</summary>
    public IEnumerable<ClassSymbol> ModelsWithMethod(Name method) =>
        AllModels()
            .Where(model => model.FindMethod(method) is { File.Origin: SymbolOrigin.Project, IsStatic: false } own && own.IsPublic())
            .DistinctBy(model => model.FindMethod(method)!.Syntax);

    // Asked for each time, so that the file which asks depends on every model.
    private IReadOnlyList<ClassSymbol> AllModels() => codebase.FindClass(Root) is { } root ? codebase.Descendants(root) : [];

    private static bool IsCastFromText(string? cast) =>
        cast is "hashed" or "int" or "integer" or "float" or "decimal" or "bool" or "boolean" or "timestamp"
        || cast?.Replace("immutable_", "", StringComparison.Ordinal) is "date" or "datetime";

    private ILookup<Name, ClassSymbol> Index(IEnumerable<ClassSymbol> models) =>
        models
            .Where(model => model.File.Origin == SymbolOrigin.Project)
            .SelectMany(TextAttributesOf, (model, attribute) => (model, attribute))
            .ToLookup(each => each.attribute, each => each.model);
}
