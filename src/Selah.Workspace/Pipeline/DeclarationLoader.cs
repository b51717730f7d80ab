using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Workspace;

/// <summary>Parses the files to check, and all others whose symbols must be known before checking starts.</summary>
internal sealed class DeclarationLoader(Project project, ComposerAutoloader autoloader, PluginHost plugins, Workers workers, RunCache? cache = null)
{
    private readonly Config config = project.Config;
    private readonly HashSet<string> seen = [];

    public FrameworkFiles FrameworkFiles { get; } = new(project);

    private string[] ListedLibraries =>
        [
            .. project.IsWhole ? [] : config.ProjectFiles.List(config.FileExtensions),
            .. config.Autoloader is { } path ? [path] : Array.Empty<string>(),
            .. config.ExtraFiles.List(config.FileExtensions),
            .. FrameworkFiles.Paths,
            .. autoloader.EagerFiles,
        ];

    public List<FileDeclarations> Load()
    {
        List<FileDeclarations> files =
        [
            .. Declare([.. config.Stubs, .. plugins.Stubs], SymbolOrigin.Stub),
            .. Declare(project.CheckedFiles, SymbolOrigin.Project),
        ];
        files.AddRange(
            project
                .Frameworks.Select(each => each.ReadStub())
                .Append(plugins.IsEmpty ? null : PluginSdk.Stub)
                .OfType<SourceFile>()
                .Select(stub => FileDeclarations.Of(Parse(stub, SymbolOrigin.Stub), SymbolOrigin.Stub))
        );
        IEnumerable<string> libraries = [.. ListedLibraries, .. IncludedBy(files)];
        while (Declare(libraries, SymbolOrigin.Library) is { Length: > 0 } declared)
        {
            files.AddRange(declared);
            libraries = IncludedBy(declared);
        }
        SourceFile[] derived = [.. project.Frameworks.Select(each => each.DeriveStub(files)).OfType<SourceFile>()];
        files.InsertRange(0, derived.Select(stub => FileDeclarations.Of(Parse(stub, SymbolOrigin.Stub), SymbolOrigin.Stub)));
        return files;
    }

    public FileDeclarations Declare(SourceFile file, SymbolOrigin origin)
    {
        var source = project.Frameworks.Aggregate(plugins.Templates.Translate(file), (text, each) =>
            text.Translation is null ? each.Translate(text) : text
        );
        var declared = cache?.Declare(source, origin, () => Parse(source, origin)) ?? FileDeclarations.Of(Parse(source, origin), origin);
        // Worked out here, on all threads, and not by the one that links.
        _ = declared.Exports;
        return declared;
    }

    private string[] IncludedBy(IEnumerable<FileDeclarations> files) =>
        [
            .. files
                .SelectMany(file => file.IncludedPaths)
                .Where(path => !seen.Contains(path) && Disk.IsFile(path) && !config.UnenteredIncludes.Contains(path)),
        ];

    private FileDeclarations[] Declare(IEnumerable<string> paths, SymbolOrigin origin) =>
        workers.Map(Phase.Parsing, [.. paths.Where(seen.Add)], (string path) => (path, 0), path => Load(project.Read(path), origin));

    private FileDeclarations Load(SourceFile file, SymbolOrigin origin) =>
        project.Parsed?.Declare(file, origin, () => Declare(file, origin)) ?? Declare(file, origin);

    // A stub may use syntax that the project's version of PHP lacks, and a library may make its aliases inside a function.
    private SyntaxTree Parse(SourceFile source, SymbolOrigin origin) =>
        SyntaxTree.Parse(
            source,
            origin == SymbolOrigin.Stub ? PhpVersion.Latest : config.Symbols.PhpVersion,
            skipBodies: origin != SymbolOrigin.Project
                && !FrameworkFiles.Contains(source.Path)
                && !project.Frameworks.Any(each => each.IsReadByAll(source) || each.IsIndexed(source))
                && source.Bytes.AsSpan().IndexOf("class_alias"u8) < 0
        );
}
