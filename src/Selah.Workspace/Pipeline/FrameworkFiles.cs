using System.Xml.Linq;
using Selah.Analysis;
using Selah.Frameworks;
using Selah.Symbols;

namespace Selah.Workspace;

/// <summary>The routes, migrations, configuration and templates that the frameworks' packs read, whether or not they are checked.</summary>
internal sealed class FrameworkFiles(Project project)
{
    private readonly HashSet<string> paths = [.. project.Frameworks.SelectMany(framework => ListFor(framework, project))];

    public IEnumerable<string> Paths => paths.Order(StringComparer.Ordinal);

    public bool Contains(string path) => paths.Contains(path);

    /// <summary>A pack misses what a malformed file would have told it, so that is reported even if the file is not checked.</summary>
    public IEnumerable<Finding> SyntaxErrorsIn(IEnumerable<FileDeclarations> files) =>
        from file in files
        where file.Origin == SymbolOrigin.Library && Contains(file.Source.Path) && !Framework.IsTemplate(file.Source.Path)
        from error in file.Tree.Errors.Where(each => !each.IsNewerGrammar).Take(1)
        select new Finding(IssueKind.ParseError, file.Source, error.Span, error.Message) { IsFinerPoint = true };

    private static IEnumerable<string> ListFor(Framework framework, Project project)
    {
        var config = project.Config;
        var roots = project.Manifests.Select(each => each.Directory).Prepend(config.BaseDirectory);
        var usual = framework.Folders.SelectMany(folder => roots.Select(root => FileIdentity.Of(folder, root)));
        var named =
            from plugin in config.Plugins
            where plugin is { IsClass: true, Xml: not null } && framework.Replaces(plugin.Name)
            from setting in XElement.Parse(plugin.Xml!).Elements()
            where setting.Name.LocalName == framework.FileSetting && !string.IsNullOrWhiteSpace(setting.Value)
            select FileIdentity.Of(setting.Value.Trim(), config.BaseDirectory);
        return new FileSet([.. usual.Where(Disk.Exists), .. named.Where(Disk.IsFile)], []).List([.. config.FileExtensions, .. framework.DataEndings]);
    }
}
