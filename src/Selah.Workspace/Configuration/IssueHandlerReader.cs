using Selah.Analysis;
using Selah.Syntax;

namespace Selah.Workspace;

internal static class IssueHandlerReader
{
    private static readonly string[] References =
    [
        "referencedClass",
        "referencedMethod",
        "referencedProperty",
        "referencedFunction",
        "referencedConstant",
        "referencedVariable",
    ];

    public static (Dictionary<IssueKind, IssueHandler> ByKind, Dictionary<string, IssueHandler> ByPluginIssue) Read(XmlNode root, FileSetReader files)
    {
        Dictionary<IssueKind, IssueHandler> handlers = [];
        Dictionary<string, IssueHandler> pluginHandlers = [];
        foreach (var node in Handlers(root).Where(node => !IsRetired(node)))
        {
            if (!IssueCatalog.TryParse(node.Name, out var kind))
                throw node.Error($"There is no issue named {node.Name}.{Spelling.Suggest(node.Name, IssueCatalog.All.Select(IssueCatalog.NameOf))}");
            node.AllowChildren("errorLevel", "excludeFiles");
            if (kind == IssueKind.PluginIssue && node["name"] is { } name)
                pluginHandlers[name] = ReadHandler(node, pluginHandlers.GetValueOrDefault(name), files);
            else
                handlers[kind] = ReadHandler(node, handlers.GetValueOrDefault(kind), files);
        }
        return (handlers, pluginHandlers);
    }

    public static IEnumerable<string> Warnings(XmlNode root) =>
        Handlers(root)
            .SelectMany(node =>
                IsRetired(node)
                    ? [node.Located($"{node.Name} is a retired issue, so its handler can go.")]
                    : node.AttributesBesides("errorLevel", "name")
            );

    private static bool IsRetired(XmlNode handler) => ConfigSchema.RetiredIssues.Contains(handler.Name);

    private static IEnumerable<XmlNode> Handlers(XmlNode root) =>
        root.Children("issueHandlers").Concat(root.Children("issueHandler")).SelectMany(list => list.Children());

    private static IssueHandler ReadHandler(XmlNode node, IssueHandler? earlier, FileSetReader files) =>
        new(
            node["errorLevel"] is null ? earlier?.Severity : ReadSeverity(node, "errorLevel"),
            [.. earlier?.Rules ?? [], .. node.Children().Select(rule => ReadRule(rule, files))]
        );

    private static HandlerRule ReadRule(XmlNode rule, FileSetReader files)
    {
        rule.AllowChildren(["directory", "file", .. References]);
        var symbols = rule.Children()
            .Where(item => References.Contains(item.Name))
            .Select(ReadReference);
        var severity = rule.Name == "excludeFiles" ? Severity.Suppressed : ReadSeverity(rule, "type");
        return new HandlerRule(severity, new FileSet([.. files.PathsIn(rule, [])], []), [.. symbols], rule.Line);
    }

    private static string ReadReference(XmlNode item)
    {
        var name = ByteString.FromText(item.Required("name").TrimStart('\\', '$'));
        try
        {
            _ = new System.Text.RegularExpressions.Regex(HandlerRule.ExpressionIn(name) ?? "");
        }
        catch (ArgumentException error)
        {
            throw item.Error($"The name is not a regular expression that Selah can read. {error.Message}");
        }
        return name;
    }

    private static Severity ReadSeverity(XmlNode node, string attribute) =>
        node.Required(attribute) switch
        {
            "error" => Severity.Error,
            "info" => Severity.Info,
            "suppress" => Severity.Suppressed,
            var other => throw node.Error($"{attribute} must be error, info or suppress, not \"{other}\"."),
        };
}
