using static Selah.Workspace.SettingsReader;

namespace Selah.Workspace;

/// <summary>Reads the plugins that a configuration names, in <c>plugins</c> and in <c>fileExtensions</c>.</summary>
internal static class PluginReader
{
    public static IEnumerable<PluginSource> Read(XmlNode root, FileSetReader files)
    {
        foreach (var item in Items(root, "plugins", "plugin", "pluginClass"))
        {
            var source =
                item.Name == "plugin"
                    ? new PluginSource(files.Resolve(item.Required("filename")))
                    : new PluginSource(item.Required("class").TrimStart('\\'), IsClass: true);
            yield return source with
            {
                Xml = item.Xml,
                TimeoutSeconds = TimeoutOf(item),
            };
        }
        foreach (var item in Items(root, "fileExtensions", "extension"))
        {
            if ((item["filetypeHandler"] ?? item["checker"]) is { } handler)
                yield return new PluginSource(files.Resolve(handler))
                {
                    Extension = "." + item.Required("name").TrimStart('.'),
                    TimeoutSeconds = TimeoutOf(item),
                };
        }
    }

    private static int TimeoutOf(XmlNode item) => item.Number("timeout", 1, 3600) ?? PluginSource.DefaultTimeoutSeconds;
}
