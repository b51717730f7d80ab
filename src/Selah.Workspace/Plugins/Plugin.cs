using System.Collections.Concurrent;
using System.Text.Json;

namespace Selah.Workspace;

/// <summary>A running plugin. The same question is put to it once, so every thread and every round of a loop gets the same answer.</summary>
internal sealed class Plugin : IDisposable
{
    private readonly PluginProcess process;
    private readonly ConcurrentDictionary<string, Lazy<HookAnswer>> answers = [];

    public Plugin(PluginSource source, Config config, Func<string, string?> locateClass)
    {
        (Source, process) = (source, new PluginProcess(source, config, locateClass));
        try
        {
            var request = JsonSerializer.Serialize(
                new InitializeRequest(Protocol.Version, source.Name, source.IsClass, source.Xml),
                Protocol.Default.InitializeRequest
            );
            Registration = process.Ask("initialize", request, Protocol.Default.Registration, "loading")!;
        }
        catch
        {
            process.Dispose();
            throw;
        }
    }

    public PluginSource Source { get; }
    public Registration Registration { get; }

    public HookAnswer Ask(HookRequest request, string subject) =>
        answers
            .GetOrAdd(JsonSerializer.Serialize(request, Protocol.Default.HookRequest), parameters =>
                new(() => process.Ask("hook", parameters, Protocol.Default.HookAnswer, subject)!)
            )
            .Value;

    public TemplateAnswer? Ask(TemplateRequest request) =>
        process.Ask("template", JsonSerializer.Serialize(request, Protocol.Default.TemplateRequest), Protocol.Default.TemplateAnswer, request.File);

    public void Dispose() => process.Dispose();
}
