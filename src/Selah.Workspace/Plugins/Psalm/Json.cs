using System.Text.Json.Nodes;
using Selah.Syntax;

namespace Selah.Workspace;

/// <summary>Reads and writes the messages about Psalm's hooks, whose parts are too many and too optional for records.</summary>
internal static class Json
{
    public static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> write) => new([.. items.Select(write)]);

    public static JsonArray Texts(IEnumerable<object> items) => List(items, item => Facts.TextOf(item));

    public static JsonObject Map<T>(IEnumerable<T> items, Func<T, object> key, Func<T, JsonNode?> write)
    {
        JsonObject map = [];
        foreach (var item in items)
        {
            if (Facts.TextOf(key(item)) is { } name && !map.ContainsKey(name))
                map[name] = write(item);
        }
        return map;
    }

    public static JsonObject Of(Span span) => new() { ["start"] = span.Start, ["end"] = span.End };

    public static JsonObject With(this JsonObject target, string key, JsonNode? value)
    {
        target[key] = value;
        return target;
    }

    /// <summary>As a <see cref="ByteString"/>.</summary>
    public static string? Bytes(this JsonNode node, string key) => (string?)node[key] is { } text ? ByteString.FromText(text) : null;

    public static Name? NameAt(this JsonNode node, string key) => node.Bytes(key) is { } text ? Name.Of(text.TrimStart('\\')) : null;

    public static bool Flag(this JsonNode node, string key) => (bool?)node[key] == true;

    public static IEnumerable<JsonNode> Items(this JsonNode node, string key) => (node[key] as JsonArray ?? []).OfType<JsonNode>();

    public static Span Range(this JsonNode node) => new((int)node["start"]!, (int)node["end"]!);
}
