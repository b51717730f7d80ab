using System.Text.Json;
using Selah.Workspace;

namespace Selah.Mcp;

/// <param name="Type">As JSON Schema names it. An array holds strings.</param>
internal sealed record ToolParameter(string Name, string Type, string Description, bool IsRequired = false);

/// <summary>The arguments of one call, checked against its tool's parameters.</summary>
internal sealed class Arguments
{
    private readonly Dictionary<string, JsonElement> given;

    public Arguments(IDictionary<string, JsonElement> values, ToolParameter[] parameters)
    {
        given = values.Where(each => each.Value.ValueKind != JsonValueKind.Null).ToDictionary();
        string[] names = [.. parameters.Select(each => each.Name)];
        if (given.Keys.Except(names).FirstOrDefault() is { } unknown)
            throw new InputException($"There is no argument {unknown}.{Spelling.Suggest(unknown, names)}");
        foreach (var (name, type, _, isRequired) in parameters)
        {
            if (given.TryGetValue(name, out var value) ? !Fits(value, type) : isRequired)
                throw new InputException($"The argument {name} must be given as {(type == "array" ? "an array of strings" : $"one {type}")}.");
        }
    }

    public string? Text(string name) => given.TryGetValue(name, out var value) ? value.GetString() : null;

    public string[] Texts(string name) => given.TryGetValue(name, out var value) ? [.. value.EnumerateArray().Select(each => each.GetString()!)] : [];

    public int? Number(string name) => given.TryGetValue(name, out var value) ? value.GetInt32() : null;

    public bool Flag(string name) => given.TryGetValue(name, out var value) && value.GetBoolean();

    private static bool Fits(JsonElement value, string type) =>
        value.ValueKind switch
        {
            JsonValueKind.String => type == "string",
            JsonValueKind.Number => type == "integer" && value.TryGetInt32(out _),
            JsonValueKind.True or JsonValueKind.False => type == "boolean",
            JsonValueKind.Array => type == "array" && value.EnumerateArray().All(each => Fits(each, "string")),
            _ => false,
        };
}
