using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Frameworks;

/// <param name="Requirements">The pattern of each constrained parameter; null if it is computed.</param>
internal sealed record ConfiguredRoute(string Controller, string Path, Dictionary<string, string?> Requirements);

/// <summary>What a Symfony application's YAML, XML and PHP configuration says. It holds only names, and so is the same for every file.</summary>
internal sealed class ServiceConfig
{
    private const int LongestAliasChain = 8;

    private readonly Dictionary<string, string> _services = [];
    private readonly List<(string Namespace, string[] Excluded)> _resources = [];
    private readonly List<HashSet<string>> _wordsByFile = [];
    private readonly List<ConfiguredRoute> _routes = [];

    public ServiceConfig(Codebase codebase)
    {
        foreach (FileDeclarations file in codebase.Files.Where(file => IsReadFrom(file.Source)))
        {
            IEnumerable<string> texts = ConfigFiles.IsData(file.Source) ? ReadData(ConfigFiles.NodesOf(file.Source)) : ReadPhp(file);
            _wordsByFile.Add([.. texts.SelectMany(text => text.Split("::")).Select(word => word.TrimStart('@', '?', '\\'))]);
        }
    }

    /// <summary>The entities that the security component loads users as.</summary>
    public List<string> UserClasses { get; } = [];

    /// <summary>Compiler passes and extensions configure services too.</summary>
    public static bool IsReadFrom(SourceFile file) => ConfigFiles.IsData(file) || file.IsBelow("config") || file.Mentions("addMethodCall("u8);

    public bool Names(ClassSymbol symbol) => _wordsByFile.Exists(words => words.Contains(symbol.Name.Text));

    /// <summary>A factory, a call, an action or a listener; the last may be named after its event.</summary>
    public bool Names(FunctionSymbol method) =>
        _wordsByFile.Exists(words =>
            (words.Contains(method.Name.Text) || method.Name.Text is ['o', 'n', >= 'A' and <= 'Z', ..])
            && (words.Contains(method.Owner!.Name.Text) || words.Any(word => _services.ContainsKey(word) && ClassOf(word) == method.Owner.Name.Text))
        );

    /// <summary>Whether a <c>resource</c> makes the class a service without naming it.</summary>
    public bool Discovers(ClassSymbol symbol)
    {
        string path = symbol.File.Source.Path.Replace('\\', '/') + '/';
        return _resources.Exists(each =>
            symbol.Name.Text.StartsWith(each.Namespace, StringComparison.Ordinal)
            && !Array.Exists(each.Excluded, excluded => path.Contains(excluded, StringComparison.Ordinal))
        );
    }

    /// <summary>An id that is defined as nothing else is the name of its class.</summary>
    public string ClassOf(string id)
    {
        for (int i = 0; i < LongestAliasChain && _services.TryGetValue(id, out string? next); i++)
            id = next;
        return id;
    }

    public IEnumerable<ConfiguredRoute> RoutesTo(FunctionSymbol action) =>
        _routes.Where(route =>
            route.Controller.Split("::") is var parts
            && (parts is [_, var method] ? method : "__invoke") == action.Name.Text
            && ClassOf(parts[0].TrimStart('\\')) == action.Owner?.Name.Text
        );

    private IEnumerable<string> ReadData(List<ConfigNode> nodes)
    {
        foreach (ConfigNode node in nodes)
        {
            if (node.Name == "services")
                node.Children.ForEach(AddService);
            else if (node.Name == "providers")
                UserClasses.AddRange(node.Children.Select(each => each["entity"]?["class"]?.Text).OfType<string>());
            else if (node["path"] is { } path && (node["controller"] ?? node["defaults"]?["_controller"])?.Text is { } controller)
                _routes.AddRange(path.Texts.Select(each => new ConfiguredRoute(controller, each, RequirementsOf(node))));
        }
        return nodes.SelectMany(node => (string[])[node.Name, node.Text ?? ""]);
    }

    private static Dictionary<string, string?> RequirementsOf(ConfigNode route) =>
        (route["requirements"]?.Children ?? route.Children.FindAll(each => each.Name == "requirement"))
            .DistinctBy(each => each["key"]?.Text ?? each.Name)
            .ToDictionary(each => each["key"]?.Text ?? each.Name, each => each.Text);

    private void AddService(ConfigNode service)
    {
        string id = (service["id"] ?? service["namespace"])?.Text ?? service.Name;
        if (service["resource"] is not null)
            AddResource(id, service.Children.Where(each => each.Name == "exclude").SelectMany(each => each.Texts));
        else if (((service["alias"] ?? service["class"])?.Text ?? service.Text) is { Length: > 1 } target)
            _services[id] = target.TrimStart('@', '\\');
    }

    private void AddResource(string prefix, IEnumerable<string> exclusions) =>
        _resources.Add(
            (
                prefix,
                [
                    .. from pattern in exclusions
                    let parts = pattern.Split('{', '}')
                    from path in parts is [var before, var choices, var after] ? choices.Split(',').Select(each => before + each + after) : [pattern]
                    select $"/{path.TrimStart('.', '/').TrimEnd('*', '/')}/",
                ]
            )
        );

    private IEnumerable<string> ReadPhp(FileDeclarations file)
    {
        static string? Written(Expr? expr) => expr.ClassName()?.Text ?? expr.Text();
        foreach (ExpressionStatement statement in file.Tree.Statements.Find<ExpressionStatement>())
        {
            CallExpr[] chain = [.. statement.Expression.Chain()];
            Expr? Given(string method, int position = 0) => Array.Find(chain, each => each.CalledName() == method)?.At(position);
            foreach (CallExpr call in chain.Where(each => each.CalledName() is "set" or "alias" or "register"))
                if (Written(call.At(0)) is { } id && Written(call.At(1)) is { } target)
                    _services[id] = target;
            if (Given("load").Text() is { } prefix)
                AddResource(prefix, Given("exclude").Items().Select(each => ((each as Binary)?.Right ?? each).Text()).OfType<string>());
            if (Given("add", 1).Text() is { } path && Given("controller") is { } controller)
            {
                var requirements =
                    Given("requirements").Entries().DistinctBy(each => each.Key).ToDictionary(each => each.Key, each => each.Value.Text());
                _routes.Add(new ConfiguredRoute(string.Join("::", controller.Items().Select(Written)), path, requirements));
            }
        }
        return file.Tree.Statements.Find<Expr>().Select(Written).OfType<string>();
    }
}
