using System.Text;
using Selah.Syntax;

namespace Selah.Workspace;

/// <summary>The PHP that is embedded in the binary and runs around every plugin.</summary>
internal static class PluginSdk
{
    /// <summary>Reads the SDK from the first line of input, so that nothing is written to disk.</summary>
    public const string Bootstrap =
        "foreach (json_decode(fgets(STDIN)) as $source) eval(substr($source, 5)); (new Selah\\Worker\\Worker())->serve();";

    /// <summary>The classes that a plugin uses, for checking the plugin's own code.</summary>
    public static SourceFile Stub => new("(plugin SDK)", Read("Api.php"));

    public static string[] Sources =>
        [.. ((string[])["Api.php", "Registry.php", "PsalmBridge.php", "Worker.php"]).Select(name => Encoding.UTF8.GetString(Read(name)))];

    private static byte[] Read(string name)
    {
        using var stream = typeof(PluginSdk).Assembly.GetManifestResourceStream(name)!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
