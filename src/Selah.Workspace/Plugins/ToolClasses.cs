using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Workspace;

/// <summary>Finds a plugin's classes in the project, or else where the project installs its tools, as under <c>tools</c>.</summary>
internal sealed class ToolClasses(Project project)
{
    private IClassLocator? parserHome;

    /// <summary>The files that change when a tool's packages do.</summary>
    public IEnumerable<string> Inventories =>
        Installs.Select(each => Path.Combine(each.VendorDirectory, "composer", "installed.json")).Where(Disk.IsFile);

    private ComposerManifest[] Installs =>
        field ??= [
            .. PsalmSearch
                .ToolManifests(project.Manifests.Select(each => each.Directory).Prepend(project.Config.BaseDirectory).Distinct())
                .Where(each => each.IsInstalled)
                .OrderByDescending(each => each.Requires("vimeo/psalm")),
        ];

    private IClassLocator[] Locators => field ??= [.. Installs.Select(each => new ComposerAutoloader([each], _ => { }))];

    public SourceFile? Locate(Name className, IClassLocator own)
    {
        if (!className.Text.StartsWith(@"PhpParser\", StringComparison.Ordinal))
            return own.Locate(className) ?? Locators.Select(each => each.Locate(className)).FirstOrDefault(file => file is not null);

        // The classes of two releases of php-parser do not work together.
        var factory = Name.Of(@"PhpParser\ParserFactory");
        if (parserHome is null && own.Locate(factory) is not null)
            return own.Locate(className);
        return (parserHome ??= Array.Find(Locators, each => each.Locate(factory) is not null))?.Locate(className);
    }
}
