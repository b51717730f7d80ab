using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Taint;
using Selah.Types;

namespace Selah.Frameworks;

/// <summary>Doctrine's sinks, and what an entity's mapping attributes say about it.</summary>
internal sealed class DoctrinePack(Codebase codebase) : IAnalysisPack, ITaintPack
{
    private const string Mapping = @"Doctrine\ORM\Mapping\";

    private static readonly Name Repository = Name.Of(@"Doctrine\ORM\EntityRepository"),
        Manager = Name.Of(@"Doctrine\ORM\EntityManagerInterface");
    private static readonly Name[] Discovered =
    [
        Name.Of(@"Doctrine\Migrations\AbstractMigration").Folded,
        Name.Of(@"Doctrine\Common\DataFixtures\FixtureInterface").Folded,
    ];

    private readonly Lazy<HashSet<(string?, string?)>> _mappedInFiles = new(() => [.. FieldsMappedInFiles(codebase)]);

    public bool IsColumn(PropertySymbol property) =>
        IsMappedInFile(property) || Annotation.On(property).Any(each => each.Class.Text == Mapping + "Column");

    public void AddModels(ModelTable table) => table.Load(Framework.Resource("doctrine.models"));

    /// <summary>The ORM reads mapped properties and calls lifecycle callbacks by reflection.</summary>
    public bool IsUsed(Symbol symbol) =>
        Annotation.On(symbol).Any(each => each.Class.Text.StartsWith(Mapping, StringComparison.Ordinal))
        || (symbol is PropertySymbol property && IsMappedInFile(property))
        || (symbol is ClassSymbol found && Array.Exists(Discovered, found.IsA));

    /// <summary>A repository has a finder for each field.</summary>
    public ForwardedMethod? FindMethod(ClassSymbol symbol, InstanceAtom receiver, Name method, bool isStatic) =>
        symbol.IsA(Repository.Folded)
        && Array.Exists(["findby", "findoneby", "countby"], prefix => method.Text.StartsWith(prefix, StringComparison.Ordinal))
        && !symbol.Lineage.LookupOrder.Any(each => each.Magic.Methods.ContainsKey(method))
            ? new(null, null)
            : null;

    public bool TakesTypeArguments(ClassSymbol symbol) => symbol.Name.Text is @"Doctrine\ORM\Query" or @"Doctrine\ORM\AbstractQuery";

    /// <summary>A promoted parameter writes its property.</summary>
    public void Enter(BodyFlows body)
    {
        if (body.Body.Function is not { IsConstructor: true, Syntax: { } syntax, Owner: { } entity })
            return;
        foreach (Variable parameter in syntax.Parameters.Select(each => each.Variable))
            if (entity.FindProperty(parameter.Name) is { IsPromoted: true } property)
                StoredFields.Write(body, property, body.Read(parameter, parameter.Name));
    }

    public FlowNode? ReadProperty(BodyFlows body, PropertyFetch fetch, FlowNode? value) =>
        body.Body.Model.TargetsOf(fetch) is [PropertySymbol property] ? value.Or(StoredFields.Read(body, fetch, property)) : value;

    public FlowNode? WriteProperty(BodyFlows body, PropertyFetch fetch, FlowNode? value)
    {
        if (body.Body.Model.TargetsOf(fetch) is [PropertySymbol property])
            StoredFields.Write(body, property, value);
        return value;
    }

    /// <summary>Doctrine's own docblocks give what all its mappers share. With the ORM there is more to a manager and a repository.</summary>
    public PhpType? ResultOf(CheckedCall call) =>
        call.Target.Owner?.Name.Text.StartsWith(@"Doctrine\", StringComparison.Ordinal) != true ? null
        : call is { Target.Name.Text: "getRepository", Arguments: [var first, ..] }
            ? RepositoryOf(call.Model.TypeOf(first.Value)?.StringValue) ?? AsOrmRepository(call.Result)
        : call.Target.Name.Text is "getManager" or "resetManager" && codebase.FindClass(Manager) is { } manager ? PhpType.Of(manager.Name).AsDeduced()
        : null;

    /// <summary>As in <c>#[MapEntity(expr: 'repository.findWithItems(id)')]</c>.</summary>
    public IEnumerable<FunctionSymbol> CalledFor(FunctionSymbol method) =>
        method.Syntax is not { } syntax || Array.TrueForAll(syntax.Parameters, each => each.Attributes is [])
            ? []
            : from parameter in syntax.Parameters
              from mapping in Annotation.Of(parameter.Attributes)
              where mapping.Class.ShortText == "MapEntity"
              let words = mapping.Named("expr")?.Split('.', '(') ?? []
              where words is ["repository", _, ..]
              let entity = method.Signature.Find(parameter.Variable.Name)?.Type.Find<InstanceAtom>()
              let called = RepositoryOf(entity?.Class.Text)?.Single is InstanceAtom repository
                  ? codebase.FindClass(repository.Class)?.FindMethod(Name.Of(words[1]))
                  : null
              where called is not null
              select called;

    private PhpType? AsOrmRepository(PhpType result) =>
        result.Single is InstanceAtom { Class.Text: @"Doctrine\Persistence\ObjectRepository" } any && codebase.FindClass(Repository) is { } usual
            ? ((PhpType)(any with { Class = usual.Name })).AsDeduced()
            : null;

    private PhpType? RepositoryOf(string? name)
    {
        if (name is null || codebase.FindClass(Name.Of(name)) is not { } entity)
            return null;
        Annotation? mapping = Annotation.On(entity).FirstOrDefault(each => each.Class.Text == Mapping + "Entity");
        Name? named = mapping?.Arguments.At(0, "repositoryClass").ClassName()
            ?? (mapping?.First("repositoryClass") is { } text ? Name.Of(text) : null);
        if (named is not null)
            return codebase.FindClass(named) is { } own ? PhpType.Of(own.Name) : null;

        // An annotation may name the class in a way that is not read.
        return
            mapping is not null
            && mapping.Text?.Contains("repositoryClass", StringComparison.Ordinal) != true
            && codebase.FindClass(Repository) is { } usual
            ? new InstanceAtom(usual.Name) { Arguments = [PhpType.Of(entity.Name)] }
            : null;
    }

    /// <summary>The classes and fields of the XML mappings among the configuration.</summary>
    private static IEnumerable<(string?, string?)> FieldsMappedInFiles(Codebase codebase) =>
        from file in codebase.Files
        where file.Source.Path.EndsWith(".orm.xml", StringComparison.Ordinal)
        from entity in ConfigFiles.NodesOf(file.Source)
        where entity.Name is "entity" or "mapped-superclass" or "embeddable"
        from member in entity.Children
        where member.Name is "field" or "id"
        select (entity["name"]?.Text, member["name"]?.Text);

    private bool IsMappedInFile(PropertySymbol property) => _mappedInFiles.Value.Contains((property.Owner.Name.Text, property.Name.Text));
}
