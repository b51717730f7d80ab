using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Selah.LanguageServer;

internal enum ErrorCode
{
    Unparsable = -32700,
    UnknownMethod = -32601,
    Failed = -32603,
}

/// <summary>JSON-RPC messages, each after a header that gives its length. Any thread may send.</summary>
internal sealed class Connection(Stream input, Stream output)
{
    private const string LengthHeader = "Content-Length:";
    private const int LongestMessage = 256 << 20;
    private readonly Lock sending = new();

    /// <summary>Answers and skips what is not a message. Null at the end of the input.</summary>
    public JsonObject? Receive()
    {
        while (ReadLength() is { } length)
        {
            var body = new byte[length];
            if (input.ReadAtLeast(body, length, throwOnEndOfStream: false) < length)
                return null;
            try
            {
                if (JsonNode.Parse(body, documentOptions: new JsonDocumentOptions { AllowDuplicateProperties = false }) is JsonObject message)
                    return message;
                Refuse(null, ErrorCode.Unparsable, "A message must be a JSON object.");
            }
            catch (JsonException error)
            {
                Refuse(null, ErrorCode.Unparsable, error.Message);
            }
        }
        return null;
    }

    public void Answer(JsonNode id, JsonNode? result) => Send(new() { ["id"] = id.DeepClone(), ["result"] = result });

    public void Refuse(JsonNode? id, ErrorCode code, string reason) =>
        Send(
            new()
            {
                ["id"] = id?.DeepClone(),
                ["error"] = new JsonObject { ["code"] = (int)code, ["message"] = reason },
            }
        );

    /// <summary>The answer is not waited for.</summary>
    public void Ask(string method, JsonObject parameters) => Send(new() { ["id"] = method, ["method"] = method, ["params"] = parameters });

    public void Notify(string method, JsonObject parameters) => Send(new() { ["method"] = method, ["params"] = parameters });

    private void Send(JsonObject message)
    {
        message["jsonrpc"] = "2.0";
        var body = Encoding.UTF8.GetBytes(message.ToJsonString());
        lock (sending)
        {
            output.Write([.. Encoding.ASCII.GetBytes($"{LengthHeader} {body.Length}\r\n\r\n"), .. body]);
            output.Flush();
        }
    }

    private int? ReadLength()
    {
        var (line, length) = (new StringBuilder(), (int?)null);
        for (int next; (next = input.ReadByte()) >= 0;)
        {
            if (next != '\n')
            {
                line.Append((char)next);
                continue;
            }
            var header = line.ToString().Trim();
            line.Clear();
            if (header == "" && length is not null)
                return length;

            // After a message with a wrong length, the next header follows its remains on one line.
            var at = header.IndexOf(LengthHeader, StringComparison.OrdinalIgnoreCase);
            if (at >= 0 && int.TryParse(header.AsSpan(at + LengthHeader.Length), out var given) && given is >= 0 and <= LongestMessage)
                length = given;
        }
        return null;
    }
}
