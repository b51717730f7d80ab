using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Frameworks;

/// <summary>The type of a model's attribute: that of its accessor, else of its cast, else of its column.</summary>
internal sealed class AttributeTypes(Codebase codebase, Lazy<Schema> schema)
{
    private static readonly string[] Overrides = ["getAttribute", "getAttributeValue", "getCasts", "__get"];

    /// <summary>A query may select any name, so one that nothing declares is no fault.</summary>
    public PhpType Of(ClassSymbol model, Name attribute)
    {
        if (Models.Accessor(model, attribute) is { } accessor)
            return Closed(accessor.Signature.Return);
        if (model.FindMethod(Name.Of(Illuminate.Camel(attribute.Text))) is { } defining && Getter(defining) is { } getter)
            return getter.Function.ReturnType is null
                ? PhpType.Mixed
                : Loosely(Closed(new FunctionSymbol(getter.Function, defining.OuterScope).Signature.Return));
        if (Models.Caster(model, attribute)?.FindMethod(Name.Of("get")) is { } caster)
            return Loosely(Closed(caster.Signature.Return));
        if (Models.Cast(model, attribute) is { } cast)
            return MaybeNull(OfCast(cast));
        if (attribute.Text is "created_at" or "updated_at" or "deleted_at" || Listed(model, "dates").Contains(attribute.Text))
            return MaybeNull(Instance(@"Illuminate\Support\Carbon"));
        return OfColumn(schema.Value.Find(model, attribute)) is { } column && !HasUnseenCasts(model) ? MaybeNull(column).AsDeduced() : PhpType.Mixed;
    }

    /// <summary>Null where the driver or a cast decides, as for dates, decimals and JSON.</summary>
    private static PhpType? OfColumn(Column column) =>
        column switch
        {
            Column.Bool => PhpType.Bool,
            Column.Int => PhpType.Int,
            Column.Float => PhpType.Float,
            Column.Text => PhpType.String,
            _ => null,
        };

    private static IEnumerable<string?> Listed(ClassSymbol model, string property) =>
        model.FindProperty(Name.Of(property))?.Default.Items().Select(each => each.Text()) ?? [];

    private static Closure? Getter(FunctionSymbol method) =>
        method.Signature.Return?.Single is InstanceAtom { Class.Text: AttributeFlows.Definition }
            ? method.ReturnedValues()
                .SelectMany(value => value.Chain())
                .Select(call => AttributeFlows.Side(call, "get"))
                .FirstOrDefault(each => each is not null)
            : null;

    /// <summary>The model reads attributes in a way of its own, or adds casts that are not written out.</summary>
    private static bool HasUnseenCasts(ClassSymbol model) =>
        Array.Exists(Overrides, name => model.FindMethod(Name.Of(name))?.Owner?.Name.Text.Split('\\') is [not "Illuminate", ..])
        || (model.FindMethod(Name.Of("casts"))?.ReturnedValues() ?? []).Any(
            casts => casts is not ArrayLiteral list || list.Entries().Count() < list.Items.Length
        )
        || model.OwnMethods().Select(method => method.File).Distinct().Any(file => ChangesCasts(file, model.Codebase));

    private static bool ChangesCasts(FileDeclarations file, Codebase codebase)
    {
        codebase.DependOnText(file);
        return file.Source.Mentions("mergeCasts"u8) || file.Source.Mentions("$this->casts"u8);
    }

    private static PhpType Closed(PhpType? type) => type is { IsOpen: false } ? type : PhpType.Mixed;

    private static PhpType Loosely(PhpType type) => type.Marked(TypeMarks.IgnoreNull | TypeMarks.FromDocblock).AsDeduced();

    /// <summary>Any attribute is null on a model that is new, or that was fetched without it.</summary>
    private static PhpType MaybeNull(PhpType? type) => type?.OrUnheededNull() ?? PhpType.Mixed;

    private PhpType? OfCast(Expr cast) =>
        cast.Text()?.Split(':')[0] switch
        {
            "int" or "integer" or "timestamp" => PhpType.Int,
            "float" or "double" or "real" => PhpType.Float,
            "bool" or "boolean" => PhpType.Bool,
            "string" or "decimal" or "hashed" => PhpType.String,
            "array" or "json" => ArrayAtom.Of(PhpType.ArrayKey, PhpType.Mixed),
            "date" or "datetime" => Instance(@"Illuminate\Support\Carbon"),
            "immutable_date" or "immutable_datetime" => Instance(@"Carbon\CarbonImmutable"),
            "collection" => Instance(@"Illuminate\Support\Collection"),
            _ => cast.ClassName() is { } name && codebase.FindClass(name)?.Form == ClassKind.Enum ? Instance(name.Text) : null,
        };

    private PhpType? Instance(string name) => codebase.FindClass(Name.Of(name)) is { } symbol ? PhpType.Of(symbol.Name) : null;
}
