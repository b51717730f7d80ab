using System.Text.Json.Nodes;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Workspace;

/// <summary>The types of expressions by their spans, with each type written once.</summary>
internal sealed class TypeTable(TypeReader lender)
{
    private readonly Dictionary<(PhpType, TypeMarks), int> numbers = [];
    private readonly JsonObject bySpan = [];
    private readonly List<JsonNode> table = [];

    public JsonObject Written => new() { ["bySpan"] = bySpan, ["table"] = new JsonArray([.. table]) };

    public void Add(Span span, PhpType? type)
    {
        if (type is null)
            return;
        if (numbers.TryAdd((type, type.Marks), table.Count))
            table.Add(lender.Lend(type));
        bySpan[$"{span.Start}:{span.End}"] = numbers[(type, type.Marks)];
    }
}
