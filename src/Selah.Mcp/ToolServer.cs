using System.Text.Json;
using System.Text.Json.Nodes;
using ModelContextProtocol.Protocol;
using ModelContextProtocol.Server;
using Selah.Workspace;

namespace Selah.Mcp;

/// <summary>Serves <see cref="Triage"/> over the Model Context Protocol, one call at a time.</summary>
public static class ToolServer
{
    private const int StackBytes = 256 << 20;

    private const string Instructions =
        "Selah is a static analyser for this PHP project. Start with check; for a security review pass taint_only. "
        + "A taint finding is two lines: the sink, then the chain from the source. Ask for a trace only where those do not settle it.";

    private static readonly Offer[] Offers =
    [
        new(
            "check",
            "Lists the findings that no baseline hides, in pages. Each has an id that stays the same while its line's code does.",
            [
                new("paths", "array", "Only findings in these files or folders"),
                new("issue", "string", "Only this issue, such as TaintedSql"),
                new("taint_only", "boolean", "Only taint findings"),
                new("show_info", "boolean", "Also findings that are not errors, such as taint of low confidence"),
                new("page", "integer", "From 1"),
            ],
            (triage, given) =>
                triage.Check(given.Texts("paths"), given.Text("issue"), given.Flag("taint_only"), given.Flag("show_info"), given.Number("page") ?? 1)
        ),
        new(
            "trace",
            "Shows one finding with its code, and for a taint finding every step from the source to the sink.",
            [new("id", "string", "As check gave it", IsRequired: true)],
            (triage, given) => triage.Trace(given.Text("id")!)
        ),
        new(
            "type_at",
            "Gives the inferred type or the signature at a position.",
            [
                new("path", "string", "Relative to the project", IsRequired: true),
                new("line", "integer", "From 1", IsRequired: true),
                new("column", "integer", "In bytes, from 1", IsRequired: true),
            ],
            (triage, given) => triage.TypeAt(given.Text("path")!, given.Number("line")!.Value, given.Number("column")!.Value)
        ),
        new(
            "references",
            "Lists the uses of a symbol, in pages.",
            [
                new("symbol", "string", "A class or function with its namespace, or Class::method, ::$property or ::CONSTANT", IsRequired: true),
                new("page", "integer", "From 1"),
            ],
            (triage, given) => triage.References(given.Text("symbol")!, given.Number("page") ?? 1)
        ),
        new(
            "explain",
            "Says what an issue means, with an example.",
            [new("issue", "string", "Its name, such as PossiblyNullArgument", IsRequired: true)],
            (_, given) => Triage.Explain(given.Text("issue")!)
        ),
    ];

    public static async Task RunAsync(ProjectOptions options, Stream input, Stream output, CancellationToken stop)
    {
        using var triage = new Triage(options);
        var settings = new McpServerOptions
        {
            ServerInfo = new Implementation { Name = "selah", Version = typeof(ToolServer).Assembly.GetName().Version!.ToString(3) },
            ServerInstructions = Instructions,
            Handlers = new McpServerHandlers
            {
                ListToolsHandler = (_, _) => new(new ListToolsResult { Tools = [.. Offers.Select(Describe)] }),
                CallToolHandler = (request, _) => new(Call(triage, request.Params)),
            },
        };
        await using var transport = new StreamServerTransport(input, output);
        await using var server = McpServer.Create(transport, settings);
        await server.RunAsync(stop);
    }

    private static Tool Describe(Offer offer)
    {
        JsonObject properties = [];
        foreach (var (name, type, description, _) in offer.Parameters)
        {
            properties[name] = new JsonObject { ["type"] = type, ["description"] = description };
            if (type == "array")
                properties[name]!["items"] = new JsonObject { ["type"] = "string" };
        }
        var required = new JsonArray([.. offer.Parameters.Where(each => each.IsRequired).Select(each => (JsonNode)each.Name)]);
        var schema = new JsonObject { ["type"] = "object", ["properties"] = properties, ["required"] = required };
        return new Tool
        {
            Name = offer.Name,
            Description = offer.Description,
            InputSchema = JsonElement.Parse(schema.ToJsonString()),
            Annotations = new ToolAnnotations { ReadOnlyHint = true, OpenWorldHint = false },
        };
    }

    // The checker recurses, so it needs more stack than a pooled thread has.
    private static Task<CallToolResult> Call(Triage triage, CallToolRequestParams request)
    {
        var answer = new TaskCompletionSource<CallToolResult>(TaskCreationOptions.RunContinuationsAsynchronously);
        new Thread(() => answer.SetResult(Answer(triage, request)), StackBytes) { IsBackground = true }.Start();
        return answer.Task;
    }

    private static CallToolResult Answer(Triage triage, CallToolRequestParams request)
    {
        try
        {
            var offer = Array.Find(Offers, each => each.Name == request.Name) ?? throw new InputException($"There is no tool {request.Name}.");
            var given = new Arguments(request.Arguments ?? new Dictionary<string, JsonElement>(), offer.Parameters);
            lock (triage)
                return new() { Content = [new TextContentBlock { Text = offer.Run(triage, given) }] };
        }
        catch (Exception error)
        {
            return new() { Content = [new TextContentBlock { Text = new Fault(request.Name, error).Message }], IsError = true };
        }
    }

    private sealed record Offer(string Name, string Description, ToolParameter[] Parameters, Func<Triage, Arguments, string> Run);
}
