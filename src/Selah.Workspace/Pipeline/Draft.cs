using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Workspace;

/// <summary>A project kept parsed, so that one file can be checked at once as it is typed. What needs the whole program is left out.</summary>
public sealed class Draft : IDisposable
{
    private readonly Project project;
    private readonly DeclarationLoader loader;
    private readonly ComposerAutoloader autoloader;
    private readonly PluginHost plugins;
    private readonly List<FileDeclarations> files;

    public Draft(Project project)
    {
        this.project = project.WithoutWholeProgram();
        autoloader = new ComposerAutoloader(project.Manifests, _ => { });
        plugins = new PluginHost(project, autoloader);
        loader = new DeclarationLoader(this.project, autoloader, plugins, new Workers(project.Threads, null));
        files = loader.Load();
    }

    public IReadOnlyList<FileDeclarations> Files => files;

    /// <summary>As they were when it was first asked.</summary>
    public KnownNames Names => field ??= new KnownNames(files, autoloader, project.Config.Symbols.PhpVersion);

    /// <summary>Takes this as the file's text from now on. A file outside the project is checked too, but has no issues.</summary>
    public IReadOnlyList<Issue> Check(SourceFile source, IBodyPass observer)
    {
        var file = loader.Declare(source, SymbolOrigin.Project);
        var index = files.FindIndex(each => each.Source.Path == source.Path);
        if (index < 0)
            files.Add(file);
        else
            files[index] = file;
        var linked = new LinkedProject(project, files, autoloader, plugins);
        return [.. linked.IssuesAmong(linked.Check(file, observer).Result.Findings).Select(Names.WithHint)];
    }

    public void Dispose() => plugins.Dispose();
}
