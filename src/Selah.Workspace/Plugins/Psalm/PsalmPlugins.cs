using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Workspace;

public enum PluginNoteKind : byte
{
    Warning,
    Output,

    /// <summary>The name of an issue that was raised, even if it was then suppressed.</summary>
    Issue,
}

public sealed record PluginNote(PluginNoteKind Kind, string Text);

/// <param name="Text">A <see cref="ByteString"/>.</param>
public sealed record PluginEdit(SourceFile File, Span Span, string Text);

/// <summary>
/// The plugins with hooks of Psalm's, and the workers that run them. Each worker has all the plugins, so a file is parsed once, and
/// serves one file at a time, so there come to be as many as there are threads.
/// </summary>
internal sealed class PsalmPlugins : IDisposable
{
    /// <summary>These are of use only to gather something across files.</summary>
    private static readonly string[] Gathering = ["AfterAnalysis", "AfterClassLikeVisit", "AfterCodebasePopulated"];

    private readonly PluginSource[] sources;
    private readonly Func<string, string?> locateClass;
    private readonly ILookup<string, PsalmHook> hooks;
    private readonly HashSet<(string Hook, Name Target)> targets;
    private readonly ConcurrentBag<PsalmWorker> idle = [];
    private volatile bool needsOrder;

    public PsalmPlugins(IReadOnlyList<Plugin> plugins, Project project, Func<string, string?> locateClass)
    {
        (sources, Project, this.locateClass) = ([.. plugins.Select(plugin => plugin.Source)], project, locateClass);
        PsalmHook[] all = [.. plugins.SelectMany(plugin => plugin.Registration.PsalmHooks)];
        hooks = all.ToLookup(hook => hook.Name);
        targets = [.. all.SelectMany(hook => hook.Targets, (hook, target) => (hook.Name, Name.Of(ByteString.FromText(target)).Folded))];
        Observes = all.Any(hook => hook is { Targets: [], SetsResult: false, Name: not ("BeforeAddIssue" or "AfterAnalysis") });
        SetsResults = all.Any(hook => hook.SetsResult);
        needsOrder = Gathering.Any(Has) && all.Any(hook => hook.Name != "AfterAnalysis");
        IsWhole = plugins.All(plugin => plugin.Registration is { Unserved: [], NeedParser: [] });
        Issues = plugins.SelectMany(plugin => plugin.Registration.PsalmIssues).ToHashSet();
    }

    public Project Project { get; }

    /// <summary>Some hook looks at each file once it is checked.</summary>
    public bool Observes { get; }

    public bool ObservesFunctions => Has("AfterFunctionCallAnalysis") || Has("AfterEveryFunctionCallAnalysis");
    public bool ObservesMethods => !SetsResults && Has("AfterMethodCallAnalysis");

    /// <summary>Every method call is put to the hooks at once, since they may change its type.</summary>
    public bool SetsResults { get; private set; }

    /// <summary>No hook was left out.</summary>
    public bool IsWhole { get; }

    /// <summary>The issue classes that were loaded with the plugins. Others may come to light later.</summary>
    public IReadOnlySet<string> Issues { get; }

    /// <summary>What a hook does with a file may depend on other files, so all must go through one worker, in order and uncached.</summary>
    public bool NeedsOrder => needsOrder;
    public bool IsInOrder { get; private set; }
    public ConcurrentQueue<PluginEdit> Edits { get; } = [];

    public bool Has(string hook) => hooks.Contains(hook);

    public bool Names(string hook, Name? target) => target is not null && targets.Contains((hook, target.Folded));

    public void RequireOrder() => needsOrder = true;

    /// <summary>Forgets all that the hooks have seen.</summary>
    public void RestartInOrder()
    {
        Dispose();
        Edits.Clear();
        (IsInOrder, SetsResults) = (true, Has("AfterMethodCallAnalysis"));
    }

    public PsalmWorker Take() => idle.TryTake(out var worker) ? worker : new PsalmWorker(sources, Project.Config, locateClass);

    public void Return(PsalmWorker worker) => idle.Add(worker);

    public void Dispose()
    {
        while (idle.TryTake(out var worker))
            worker.Dispose();
    }
}

/// <summary>A PHP process that has loaded all the plugins written for Psalm.</summary>
internal sealed class PsalmWorker : IDisposable
{
    private readonly PluginProcess process;
    private readonly List<string> printed = [];
    private Codebase? known;

    public PsalmWorker(PluginSource[] sources, Config config, Func<string, string?> locateClass)
    {
        var names = string.Join(", ", sources.Select(each => each.Name));
        var together = new PluginSource(names) { TimeoutSeconds = sources.Max(each => each.TimeoutSeconds) };
        process = new PluginProcess(together, config, locateClass) { OnPrint = printed.Add };
        try
        {
            foreach (var source in sources)
                Plugin.Load(process, source, config);
        }
        catch
        {
            process.Dispose();
            throw;
        }
    }

    /// <summary>The answer has what the hooks printed meanwhile as <c>output</c>.</summary>
    public JsonObject Ask(JsonObject request, Codebase codebase, string subject, Func<string, JsonNode, JsonNode?> reply)
    {
        request["isNewCodebase"] = known != codebase;
        known = codebase;
        printed.Clear();
        var answer = process.Ask("psalm", request.ToJsonString(), Protocol.Default.JsonObject, subject, reply)!;
        return answer.With("output", Json.List(printed, line => line));
    }

    /// <summary>Ends the process, and gives the last that it wrote to standard error.</summary>
    public string Close()
    {
        Dispose();
        return process.LastErrors();
    }

    public void Dispose() => process.Dispose();
}
