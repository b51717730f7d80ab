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
            Registration = Load(process, source, config);
        }
        catch
        {
            process.Dispose();
            throw;
        }
    }

    public PluginSource Source { get; }
    public Registration Registration { get; }

    public static Registration Load(PluginProcess process, PluginSource source, Config config)
    {
        var (php, analysis) = (config.Symbols.PhpVersion, config.Analysis);
        var settings = new PsalmSettings(
            config.BaseDirectory + Path.DirectorySeparatorChar,
            (php.Major * 10_000) + (php.Minor * 100),
            config.ErrorLevel,
            config.PluginsAlterCode,
            analysis.FindUnusedCode,
            analysis.RunTaintAnalysis
        );
        var request = new InitializeRequest(Protocol.Version, source.Name, source.IsClass, source.Xml, settings);
        var parameters = JsonSerializer.Serialize(request, Protocol.Default.InitializeRequest);
        return process.Ask("initialize", parameters, Protocol.Default.Registration, "loading")!;
    }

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
