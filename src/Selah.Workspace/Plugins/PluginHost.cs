using System.IO.Hashing;
using System.Text.Json;
using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Workspace;

/// <summary>Starts a project's plugins, and holds what they have registered.</summary>
internal sealed class PluginHost : IDisposable
{
    private readonly List<Plugin> plugins = [];
    private readonly List<string> warnings = [];
    private readonly ToolClasses tools;

    public PluginHost(Project project, IClassLocator locator)
    {
        (Locator, tools) = (locator, new ToolClasses(project));
        try
        {
            foreach (var source in project.Config.Plugins.Where(each => !project.Frameworks.Any(framework => framework.Replaces(each.Name))))
                Start(source, project.Config);
        }
        catch
        {
            Dispose();
            throw;
        }
        Hooks = new HookTable(plugins);
        Templates = new PluginTemplates(plugins, project.Config.BaseDirectory);
        Issues = plugins.SelectMany(plugin => plugin.Registration.Issues).ToHashSet();
        if (plugins.FindAll(plugin => plugin.Registration.PsalmHooks.Length > 0) is [_, ..] hooked)
            Psalm = new PsalmPlugins(hooked, project, Locate);
    }

    /// <summary>Finds the classes that plugins use. Once there is a cache it takes over, and so learns of their files.</summary>
    public IClassLocator Locator { get; set; }
    public HookTable Hooks { get; }
    public PluginTemplates Templates { get; }
    public IReadOnlySet<string> Issues { get; }

    /// <summary>Null unless a plugin has hooks of Psalm's.</summary>
    public PsalmPlugins? Psalm { get; }
    public IReadOnlyList<string> Warnings => warnings;
    public bool IsEmpty => plugins.Count == 0;
    public IEnumerable<string> Stubs => plugins.SelectMany(plugin => plugin.Registration.Stubs);
    public IEnumerable<TaintRule> TaintRules => plugins.SelectMany(plugin => plugin.Registration.Taint);

    /// <summary>Differs whenever a plugin's code, or what it registers, does.</summary>
    public IEnumerable<string> Fingerprint =>
        plugins.SelectMany(plugin =>
            plugin
                .Registration.Files.Concat(tools.Inventories)
                .Select(file => $"{XxHash128.HashToUInt128(Disk.Read(file))}")
                .Append(JsonSerializer.Serialize(plugin.Registration, Protocol.Default.Registration))
        );

    public void Dispose()
    {
        Psalm?.Dispose();
        foreach (var plugin in plugins)
            plugin.Dispose();
    }

    private void Start(PluginSource source, Config config)
    {
        if (source.IsClass && Locate(source.Name) is null)
        {
            warnings.Add($"the plugin {source.Name} is not run, because Composer's autoload rules do not lead to its class.");
            return;
        }
        if (!source.IsClass && !File.Exists(source.Name))
            throw source.Error("There is no such plugin file.");
        plugins.Add(new Plugin(source, config, Locate));
        var registration = plugins[^1].Registration;
        if (registration.Issues.FirstOrDefault(name => IssueCatalog.TryParse(name, out _)) is { } taken)
            throw source.Error($"The plugin declares {taken}, which is the name of a built-in issue.");
        if (registration.NeedParser.Length > 0)
            warnings.Add(
                $"the plugin {source.Name} needs nikic/php-parser, so these are left out: {string.Join(", ", registration.NeedParser)}. "
                    + "Install it with: composer require --dev nikic/php-parser"
            );
        if (registration.Unserved.Length > 0)
            warnings.Add(
                $"the plugin {source.Name} uses parts of Psalm that Selah does not have, so these are left out: {string.Join(", ", registration.Unserved)}."
            );
        else if (source.Extension is not null && !registration.HandlesTemplates)
            throw source.Error($"The plugin is to handle {source.Extension} files, but it does not call onTemplate().");
    }

    private string? Locate(string className) => tools.Locate(Name.Of(ByteString.FromText(className)), Locator)?.Path;
}
