using System.Text;
using Selah.Syntax;

namespace Selah.Workspace;

/// <summary>The PHP that is embedded in the binary and runs around every plugin.</summary>
internal static class PluginSdk
{
    /// <summary>Reads the SDK from the first line of input, so that nothing is written to disk.</summary>
    public const string Bootstrap =
        "foreach (json_decode(fgets(STDIN)) as $source) eval(substr($source, 5)); (new Selah\\Worker\\Worker())->serve();";

    // A class comes after those that it builds on.
    private const string LoadOrder =
        "Api Registry Channel Unserved Interfaces Events Atomics Scalars Arrays Objects Union Type TypeWire Locations Issues Storage "
        + "Codebase Sources Helpers Config StandIns OpenFile Handlers Footprint Observer Providers Session PsalmBridge Worker";

    /// <summary>The classes that a plugin uses, for checking the plugin's own code.</summary>
    public static SourceFile Stub => new("(plugin SDK)", Read("Api.php"));

    public static string[] Sources => [.. LoadOrder.Split(' ').Select(name => Encoding.UTF8.GetString(Read($"{name}.php")))];

    private static byte[] Read(string name)
    {
        using var stream = typeof(PluginSdk).Assembly.GetManifestResourceStream(name)!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
