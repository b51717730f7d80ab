using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;

namespace Selah.Workspace;

/// <summary>
/// One PHP process, spoken to in JSON-RPC, a message to a line and a request at a time. An exception in the plugin fails
/// that request. A crash, a hang or stray output ends the process and fails every later request with the same message.
/// </summary>
internal sealed class PluginProcess : IDisposable
{
    public const int MaxDepth = 512;
    private const int QuotedLength = 1000;
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(5);
    private readonly Lock gate = new();
    private readonly PluginSource source;
    private readonly Func<string, string?> locateClass;
    private readonly Process process;
    private readonly Task<string> lastErrors;
    private string? unsentSdk = JsonSerializer.Serialize(PluginSdk.Sources, Protocol.Default.StringArray);
    private string? failure;
    private volatile bool isOverdue;
    private int lastId;

    public PluginProcess(PluginSource source, Config config, Func<string, string?> locateClass)
    {
        (this.source, this.locateClass) = (source, locateClass);
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        try
        {
            process = Process.Start(
                new ProcessStartInfo(config.PhpBinary, ["-d", "display_errors=stderr", "-d", "log_errors=0", "-r", PluginSdk.Bootstrap])
                {
                    WorkingDirectory = config.BaseDirectory,
                    RedirectStandardInput = true,
                    RedirectStandardOutput = true,
                    RedirectStandardError = true,
                    StandardInputEncoding = utf8,
                    StandardOutputEncoding = utf8,
                }
            )!;
        }
        catch (Win32Exception)
        {
            throw source.Error(
                $"The plugin needs PHP 8.1 or later, but {config.PhpBinary} cannot be started. Install PHP, name it with --php-binary, or run with --no-plugins."
            );
        }
        lastErrors = TailOf(process.StandardError);
    }

    /// <summary>Takes the lines that the plugin prints; without it, printing is an error.</summary>
    public Action<string>? OnPrint { get; init; }

    /// <param name="parameters">As JSON.</param>
    /// <param name="subject">What the request is about, for an error.</param>
    /// <param name="reply">Answers the worker's own questions, by their method and parameters.</param>
    public T? Ask<T>(string method, string parameters, JsonTypeInfo<T> answer, string subject, Func<string, JsonNode, JsonNode?>? reply = null)
    {
        lock (gate)
        {
            if (failure is not null)
                throw source.Error(failure);
            using var watchdog = new Timer(_ => Abort(), null, TimeSpan.FromSeconds(source.TimeoutSeconds), Timeout.InfiniteTimeSpan);
            if (Interlocked.Exchange(ref unsentSdk, null) is { } sdk)
                Send(sdk);
            Send($$"""{"jsonrpc":"2.0","id":{{++lastId}},"method":"{{method}}","params":{{parameters}}}""");
            var message = Receive();
            for (; message["method"]?.ToString() is { } question; message = Receive())
                Send(
                    new JsonObject
                    {
                        ["jsonrpc"] = "2.0",
                        ["id"] = message["id"]?.DeepClone(),
                        ["result"] =
                            question == "locate" ? locateClass($"{message["params"]?["class"]}") : reply?.Invoke(question, message["params"]!),
                    }.ToJsonString()
                );
            if (message["error"] is { } error)
                throw source.Error($"The plugin failed on {subject}. {error["message"]}");
            try
            {
                return message["result"].Deserialize(answer);
            }
            catch (JsonException malformed)
            {
                throw source.Error($"The plugin's answer on {subject} is malformed at {malformed.Path}.");
            }
        }
    }

    public void Dispose()
    {
        try
        {
            process.StandardInput.Close();
        }
        catch (IOException)
        {
            // It has ended already.
        }
        if (!process.WaitForExit(Grace))
            Abort();
        process.Dispose();
    }

    /// <summary>The end of what the plugin wrote to standard error, once the process is disposed of.</summary>
    public string LastErrors() => lastErrors.Wait(Grace) ? lastErrors.Result : "";

    // Read all along, or a full pipe would stop the plugin.
    private static async Task<string> TailOf(StreamReader errors)
    {
        var (tail, buffer) = ("", new char[QuotedLength]);
        while (await errors.ReadAsync(buffer).ConfigureAwait(false) is > 0 and var count)
        {
            tail += new string(buffer, 0, count);
            tail = tail[Math.Max(0, tail.Length - QuotedLength)..];
        }
        return tail.ReplaceLineEndings(" ").Trim();
    }

    private void Abort()
    {
        isOverdue = true;
        try
        {
            process.Kill(entireProcessTree: true);
        }
        catch (InvalidOperationException)
        {
            // The watchdog fired as the process was being disposed of.
        }
    }

    private void Send(string line)
    {
        try
        {
            process.StandardInput.Write(line + "\n");
        }
        catch (IOException)
        {
            throw Ended();
        }
    }

    private JsonObject Receive()
    {
        while (true)
        {
            var line = process.StandardOutput.ReadLine() ?? throw Ended();
            if (line.Length == 0)
                continue;
            if (Parse(line) is { } message)
                return message;
            if (OnPrint is null)
                throw Fail($"The plugin printed \"{line[..Math.Min(line.Length, QuotedLength)]}\". It must not write to standard output.");
            OnPrint(line);
        }
    }

    private static JsonObject? Parse(string line)
    {
        try
        {
            var parsed = JsonNode.Parse(line, documentOptions: new() { MaxDepth = MaxDepth });
            return parsed is JsonObject message && message.ContainsKey("jsonrpc") ? message : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private InputException Ended()
    {
        if (isOverdue)
            return Fail($"The plugin gave no answer within {source.TimeoutSeconds} s, and was stopped. Its timeout attribute sets the limit.");
        var status = process.WaitForExit(Grace) ? $" with status {process.ExitCode}" : "";
        return Fail($"The plugin ended{status} before it answered. {LastErrors()}".TrimEnd());
    }

    private InputException Fail(string cause)
    {
        Abort();
        return source.Error(failure = cause);
    }
}
